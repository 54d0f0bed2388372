NAME
OBJSENSE MAX
ROWS
 N  gain
 E  a
 L  row b
COLUMNS
    M         'MARKER'                 'INTORG'
    x         gain                 3   a                    2
    on off    row b                1
    M         'MARKER'                 'INTEND'
    s         a                    1
RHS
    RHS       a                 12.5   gain                -4
RANGES
    R         a                   -2
BOUNDS
 UP B         x                    9
 MI B         s
INDICATORS
 IF a         on off               1
ENDATA
