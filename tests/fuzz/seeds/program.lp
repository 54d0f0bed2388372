\ comment
Maximize
 gain: 3 x + 2.5 y[0,-1] - z + 4
Subject To
 a: 2 x + y[0,-1] + s = 12.5
 b: -2 <= x - z <= 6
 c: on = 1 -> z >= 2
Bounds
 -inf <= z <= 9
 x free
Generals
 x y[0,-1] z
Binaries
 on
End
