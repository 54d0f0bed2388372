"""Integer programs in LP and MPS files."""

import gzip
import json

from program import DATA, ProgramTest, run

WORKSHOP = DATA / "workshop.lp"


def lp(rows, rest="Generals\n x y", objective="Minimize\n x + y"):
    return f"{objective}\nSubject To\n{rows}\n{rest}\nEnd\n"


def mps(rows=" L r", entries=" x c -1 r 2", sides=" r 15", rest="BOUNDS\n PL x", head="NAME"):
    columns = f" m 'MARKER' 'INTORG'\n{entries}\n m 'MARKER' 'INTEND'"
    return f"{head}\nROWS\n N c\n{rows}\nCOLUMNS\n{columns}\nRHS\n{sides}\n{rest}\nENDATA\n"


class Reading(ProgramTest):
    def assert_costs(self, cases):
        for text, cost in cases:
            with self.subTest(text):
                self.assert_optimum(run("-", stdin=text), cost)

    def assert_errors(self, cases):
        for text, cause in cases:
            with self.subTest(text):
                self.assert_error(run("-", stdin=text), cause)

    def test_lp_as_people_and_solvers_write_it(self):
        self.assert_costs(
            [
                (lp("2x+3y>=7"), 3),
                (lp("a: 2 * x - - 3 y + 1 => 8.5 b: x < 0"), 3),
                (lp("5 <= x - y <= 6"), 5),
                (lp("x + x - y = 3\n4 <= y"), 9),
                (lp("x >= -9\ny >= -9", "Bounds\n x free\n -inf <= y <= 1e30\nGeneral\n x y"), -18),
                (lp("x + y <= 9", "Bound\n y = 2\nINTEGERS y\nBIN x", "MAXIMISE 3 x + y - 0.25"), "4.75"),
                (lp("b = 0 -> x >= 5\nb = 1 -> y >= 3", "Binary\n b\nGeneral\n x y"), 3),
                (
                    lp("end: x + end >= 4\nbin + y >= 1", "Generals\nx\nend\nbin\ny", "Minimize\n x + 2 end + bin + y"),
                    5,
                ),
                (lp("x[0,-1] + y(a-b) >= 2 \\ why", "Gen\n x[0,-1] y(a-b)", "\\ title\nmin\n x[0,-1] + y(a-b)"), 2),
                (lp("1.1000000000000001 x <= 3.2999999999999998", objective="max\n x"), 3),
                (lp("1.1000000000000000001 x <= 3.3", objective="max\n x"), 2),
                (lp("x - 1e9 y <= 0\nx >= 1").replace("\n", "\r\n"), 2),
                (lp("x >= 2", objective="Minimize\n cost:"), 0),
                (lp("Bin + x <= 7", "Generals\nBin\nx", "Maximize\nBin + 2 x"), 14),
                (lp("Gen + x <= 7", "Binaries\nGen\nx", "Maximize\nGen + 2 x"), 3),
                (lp("a: 0 <= 5\nb: x + y >= 10"), 10),
                (lp("a: 2 <= x\n + y <= 4"), 2),
                (lp("x >= 1\nLazy Constraints 2\n a: y >= 2"), 3),
                (lp("1e20 x <= 3e20\ny <= 1e20", objective="max\n x"), 3),
            ]
        )

    def test_lp_that_is_ambiguous_or_not_linear_is_refused_at_its_line(self):
        self.assert_errors(
            [
                (lp("x >= 1,5"), ":4: expected a number, with a point"),
                (lp("x >= 1 + y\n- x >= -9"), ":4: expected the end of the line"),
                (lp("x >= y"), ":4: expected a number: all columns must be on the left"),
                (lp("x y >= 1"), ":4: expected +, -"),
                (lp("x + nan y >= 1"), ":4: expected the name of a column"),
                (lp("1 <= x >= 2"), ":4: the two relations"),
                (lp("0 <= 5\nx + y <= 10"), ":5: this may be a new row or the end of a range"),
                (lp("2 <= x + y\n- x + 2 y <= 4"), ":5: this may be a new row or the end of a range"),
                (lp("Binary + x >= 1", "Generals\ny\nBinary\nx"), ":7: 'Binary' may be a column or a section"),
                (lp("[ x ^ 2 ] >= 1"), ":4: quadratic"),
                (lp("x >= 1", "SOS\n s: S1:: x:1 y:2"), ":6: semi-continuous columns, special ordered sets"),
                (lp("y = 1 -> x >= 1"), ":4: the indicator 'y' is not binary"),
                (lp("x >= 1").removesuffix("End\n"), "it may be cut off"),
                (lp("x >= 1") * 2, ":8: expected nothing after End"),
                (lp("x >= 1", "Bounds\n x <= 1e19\nGenerals\n x y"), ":2: the bounds of an integer must be below 2^62"),
            ]
        )

    def test_mps_fixed_and_free(self):
        fixed = mps(
            " L  a row",
            "    a box     c                   -1   a row                2",
            " " * 14 + "a row               15",
            "BOUNDS\n UP           a box                9",
        )
        self.assert_costs(
            [
                (mps(), -7),
                (fixed, -7),
                (mps("LAZYCONS 2\n L r"), -7),
                (mps(entries=" x c -1 r 1e20", sides=" r 3e20"), -3),
                (mps(rest=""), -1),
                (mps(sides=" set r 15 c 0.5"), "-7.5"),
                (mps(" E r", " x c 1 r 2", rest="RANGES\n r -6\nBOUNDS\n PL x"), 5),
                (mps(" G r", rest="RANGES\n r -6\nBOUNDS\n FR set x"), -10),
                (mps(head="OBJSENSE\n MAX"), 0),
                (mps(head="*SENSE:Maximize\nNAME a b"), 0),
                (mps(head="* remark\n" * 2000 + "*" * 5000), -7),
                (mps(" N other\n L RHS", " ROWS c -1 RHS 2\n ROWS other 9", " RHS RHS 15", "BOUNDS\n UI ROWS 4.5"), -4),
                (mps(entries=" x c -1 r 2\n b c 3", rest="BOUNDS\n UP x 20\nINDICATORS\n IF r b 0"), -17),
            ]
        )
        self.assertEqual(run("-", stdin=fixed).lines("v"), ['"a box"=7'])
        self.assert_optimum(run("-", stdin=gzip.compress(mps().encode())), -7)

    def test_a_negative_upper_bound_alone_frees_the_lower_one_with_a_warning(self):
        answer = run("-", stdin=mps(rest="BOUNDS\n UP x -3"))
        self.assertEqual(answer.cost, "3")
        self.assertIn(":12: warning: column 'x' has a negative upper bound", answer.err)

    def test_broken_mps_is_refused_at_its_line(self):
        self.assert_errors(
            [
                (mps(entries=" x c 1 q 2"), ":7: expected a column and one or two rows"),
                (mps(entries=" x c NaN"), ":7: expected a coefficient"),
                (mps(entries=" x r 1\n x r 2"), ":8: column 'x' has two coefficients in row 'r'"),
                (mps(entries=" x r 1\n y r 1\n x r 2"), "column 'x' has two coefficients in row 'r'"),
                (mps(" L r\n G r"), ":5: row 'r' is declared twice"),
                (mps(sides=" one r 1\n two c 2"), ":11: 'two' is a second set"),
                (mps(rest="BOUNDS\n UP y 1"), ":12: expected a kind of bound"),
                (mps(rest="BOUNDS\n SC x 5"), ":12: semi-continuous"),
                (mps(rest="QUADOBJ\n x x 1"), ":11: the section 'QUADOBJ' is not supported"),
                (mps().removesuffix("ENDATA\n"), "it may be cut off"),
            ]
        )

    def test_continuous_columns_are_solved_where_a_vertex_has_short_decimals(self):
        flow = "a + b = 2.5\na - c - d = 0\nb + c - e = 0\nd <= 0.75"
        self.assert_costs(
            [
                (lp("3 x + s = 10.25", "Generals\n x", "Minimize\n s"), "1.25"),
                (lp("t - 1.5 x >= 0\n2 t - 7 y >= 0\nx + y = 4", objective="Minimize\n t"), "4.5"),
                (lp("z - 0.3 x = 0\n7 z + 3 y >= 10", objective="Minimize\n z + y"), "1.5"),
                (lp(flow, "", "Minimize\n a + 5 b + c + d + e"), "6.75"),
                (lp("q - p >= 1.5\nr - q >= 2\nr - p >= 3\np >= 0.1", "", "Minimize\n r"), "3.6"),
            ]
        )
        self.assert_errors(
            [
                (lp("3 x + y >= 1", "Generals\n y"), ":2: column 'x' is continuous"),
                (lp("x + y >= 1\ny + z >= 1\nx + z >= 1", ""), ":2: column 'x' is continuous"),
                (lp("x + 2 y >= 1\n2 x + y >= 1", ""), ":2: column 'x' is continuous"),
            ]
        )

    def test_no_solution_and_no_optimum(self):
        for text, code, status in (
            (lp("2 x - 4 y = 1", "Bounds\n x free\n y free\nGenerals\n x y"), 20, "UNSATISFIABLE"),
            (lp("x - y >= 1\ny - x >= 1"), 20, "UNSATISFIABLE"),
            (lp("x - y <= 1", objective="Maximize\n x"), 40, "UNBOUNDED"),
        ):
            answer = run("-", stdin=text)
            self.assertEqual((answer.code, answer.lines("s"), answer.lines("v")), (code, [status], []))


class Commands(ProgramTest):
    def test_a_solution_is_kept_verified_and_started_from_by_name(self):
        kept = self.folder / "best.sol"
        self.assert_optimum(run("--solution", kept, WORKSHOP), 1200)
        self.assertEqual(run("verify", WORKSHOP, kept).out, "valid: cost 1200\n")
        start = self.file("start.sol", "v tables=1 lathe=0\nv chairs=2.9999999 stools=0\n")
        self.assertEqual(run("--start", start, WORKSHOP).lines("o")[0], "215")
        for values, verdict in (
            ("chairs=99 tables=0 stools=0 lathe=0", "column 'chairs' is out of its bounds"),
            ("chairs=0.5 tables=0 stools=0 lathe=0", "column 'chairs' is no integer"),
            ("chairs=0 tables=0 stools=1 lathe=0", "row 'turning' is violated: see line 7"),
            ("chairs=0 tables=0 stools=0", "variable lathe has no value"),
        ):
            answer = run("verify", WORKSHOP, "-", stdin=f"v {values}\n")
            self.assertEqual((answer.code, answer.out), (2, f"invalid: {verdict}\n"))

    def test_convert_keeps_names_and_the_optimum(self):
        text = lp(
            "r: -1 <= a - b <= 2.5\non = 1 -> a + s = 7.5",
            "Bounds\n -4 <= b <= 3\n on = 1\nGenerals\n a b on",
            "Maximize\n a - s + 2",
        )
        for _ in range(2):
            for target in ("mps", "lp"):
                text = run("convert", "--to", target, "-", stdin=text).out
                answer = run("-", stdin=text)
                self.assert_optimum(answer, "4.5")
                self.assertEqual(sorted(answer.lines("v")[0].split()), ["a=5", "b=3", "on=1", "s=2.5"])
        for target in ("opb", "wcnf"):
            lowered = run("convert", "--to", target, WORKSHOP).out
            self.assertIn("is 4 of chairs above 0", lowered)
            self.assertEqual(run("-", stdin=lowered).cost, "-1200")

    def test_convert_renames_a_column_whose_dash_would_be_read_as_a_minus(self):
        name = "b\u2013c"
        text = lp(f'a" + {name} <= 3', f'Generals\n a" {name}', f'Maximize\n a" + 2 {name}')
        self.assert_optimum(run("-", stdin=run("convert", "--to", "lp", "-", stdin=text).out), 6)
        self.assertEqual(run("-", stdin=text).lines("v"), [f'"a"""=0 "{name}"=3'])

    def test_convert_refuses_a_side_that_would_be_read_back_as_infinite(self):
        target = self.folder / "out.mps"
        answer = run("convert", "--to", "mps", "-o", target, "-", stdin=lp("r: 1e7 x - 2e20 <= 0"))
        self.assert_error(answer, "row 'r' has a side of 1e20 or more")
        self.assertFalse(target.exists())

    def test_explain_names_the_rows_of_a_minimal_conflict(self):
        answer = run("--explain", "-", stdin=lp("x + y >= 9\nx - y <= 50\nx <= 3\ny >= 1\n2 y <= 11"))
        self.assertEqual(answer.lines("c conflict line"), ["4", "6", "8"])

    def test_the_best_solutions_are_listed_with_their_values(self):
        answer = run("--best", 3, "-", stdin=lp("x + y <= 5", objective="Maximize\n 3 x + y"))
        self.assertEqual(answer.lines("v"), ["x=5 y=0", "x=4 y=1", "x=4 y=0"])

    def test_the_integer_engines_account_for_themselves(self):
        run("--stats", self.folder / "stats.json", WORKSHOP)
        stats = json.loads((self.folder / "stats.json").read_text())
        self.assertEqual((stats["cost"], stats["upper_bound"]), (1200, 1200))
        self.assertIn("integer-lp", [row["name"] for row in stats["engines"]])
