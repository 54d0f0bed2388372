import json
import lzma
import struct

from program import COVER, ProgramTest, run

MAXIMUM = "max: +4 x1 +5 x2 +7 x3 ;\n-3 x1 -4 x2 -5 x3 >= -8 ;\n"
NAMED = 'min: 2 pick_a 3 "b [1]" 9 x0;\n1 pick_a "b [1]" 1 x0 >= 1;\n'
SOFT = "soft: 10 ;\n[4] +1 x1 +1 x3 >= 2 ;\n[5] +1 x2 = 1 ;\n-1 x1 -1 x2 >= -1 ;\n"


def zstd_frame(data: bytes) -> bytes:
    """Up to 255 bytes, as one block that is not compressed."""
    return b"\x28\xb5\x2f\xfd\x20" + bytes([len(data)]) + struct.pack("<I", len(data) << 3 | 1)[:3] + data


class DialectTest(ProgramTest):
    def test_a_maximum_is_reported_in_its_own_sense(self) -> None:
        problem, stats, trace = self.file("problem.opb", MAXIMUM), self.folder / "stats", self.folder / "trace"
        start = self.file("start", "v x1 -x2 -x3")
        answer = run("--method", "lcca", "--start", start, "--stats", stats, "--trace", trace, problem)
        self.assert_optimum(answer, 11)
        self.assertEqual((answer.lines("o")[0], answer.lines("c UB")[-1], answer.lines("c LB")), ("4", "11", []))
        report = json.loads(stats.read_text())
        self.assertEqual((report["cost"], report["lower_bound"], report["upper_bound"]), (11, 11, 11))
        self.assertGreaterEqual(report["root_lp_bound"], 11)
        self.assertEqual(run("verify", problem, "-", stdin=answer.out).out, "valid: cost 11\n")
        self.assertEqual(run("--best", 2, problem).lines("c solution"), ["1 cost 11", "2 cost 9"])
        converted = run("convert", "--to", "wcnf", problem)
        self.assertIn("minimises the negation", converted.err)
        self.assert_optimum(run("-", stdin=converted.out), -11)

    def test_names_go_through_every_file(self) -> None:
        problem, stored = self.file("problem.opb", NAMED), self.file("best.sol", 'v x0 pick_a -"b [1]"\n')
        answer = run("--start", stored, "--solution", stored, problem)
        self.assert_optimum(answer, 5)
        self.assertEqual((answer.lines("o")[0], answer.lines("v")), ("11", ['-x0 pick_a "b [1]"']))
        self.assertEqual(run("verify", problem, stored).out, "valid: cost 5\n")
        self.assertIn("variable pick_a has no value", run("verify", problem, "-", stdin="v x0").out)
        self.assertIn("see line 2", run("verify", problem, "-", stdin='v -x0 pick_a -"b [1]"').out)
        self.assertIn("\\ x2 is pick_a\n", run("convert", "--to", "lp", problem).out)

    def test_one_huge_number_makes_no_huge_model(self) -> None:
        problem = self.file("problem.opb", "min: +1 x268435455 ;\n+1 x268435455 +1 x2 >= 2 ;\n")
        answer = run(problem)
        self.assert_optimum(answer, 1)
        self.assertEqual(answer.lines("v"), ["x2 x268435455"])
        self.assertEqual(run("verify", problem, "-", stdin=answer.out).code, 0)

    def test_a_solution_must_cost_less_than_the_top(self) -> None:
        self.assert_optimum(run("-", stdin=SOFT.replace("10", "4.5")), 4)
        self.assertEqual(run("-", stdin=SOFT.replace("10", "4")).code, 20)

    def test_falsified_soft_clauses_are_listed(self) -> None:
        problem = "c note\n3 1 0\nh -1 0\n2 -1 0\n0.5 1\n1 0\n"
        listed = run("-q", "--falsified", "-", stdin=problem).lines("c falsified")
        self.assertEqual(listed, ["1 line 2 weight 3", "3 line 5 weight 0.5"])
        self.assertEqual(run("--falsified", "-", stdin=SOFT).lines("c falsified"), ["1 line 2 weight 4"])
        self.assertEqual(run("-", stdin=problem).lines("c falsified"), [])

    def test_an_enumeration_counts_the_unused_variables(self) -> None:
        answer = run("--all-optima", "-", stdin="p wcnf 5 1 9\n9 2 4 0\n")
        self.assertEqual(len(answer.lines("v")), 3)
        self.assertIn("c unused variables: 3;", answer.out)
        self.assertNotIn("unused", run("--all-optima", COVER).out)

    def test_verify_allows_for_a_sum_in_doubles(self) -> None:
        problem = self.file("problem.wcnf", "1000 1 0\n" + "0.3000000000000004 0\n" * 10)
        for cost, code in (("3", 0), ("3.000000000000004", 0), ("3.0000000000001", 2)):
            self.assertEqual(run("verify", problem, "-", stdin=f"o {cost}\nv 1").code, code, cost)

    def test_weights_far_apart_are_exact(self) -> None:
        text = "h 1 2 0\n4e-11 -1 0\n1e-11 -2 0\n1e9 3 0\n1e-300 0\n"
        cost, stats = "0.00000000001" + "0" * 288 + "1", self.folder / "stats"
        answer = run("--stats", stats, "-", stdin=text)
        self.assert_optimum(answer, cost)
        self.assertEqual(answer.lines("v"), ["011"])
        report = json.loads(stats.read_text(), parse_float=str)
        self.assertEqual([report[key] for key in ("cost", "lower_bound", "upper_bound")], [cost] * 3)
        self.assertEqual(run("verify", self.file("problem", text), "-", stdin=answer.out).out, f"valid: cost {cost}\n")
        self.assert_error(run("--proof", self.folder / "proof", "-", stdin=text), "no proof can be written")

    def test_every_name_survives_a_solution_file(self) -> None:
        names = ['"9\u20135"', '"9-5"', '"age \u2265 65"', '"\U0001f352\ta"', '""', "gr\u00f6\u00dfe", "n" * 1000]
        text = "min:" + "".join(f" {(-1) ** at} {name}" for at, name in enumerate(names)) + " ;\n"
        problem, stored = self.folder / "problem.opb", self.folder / "best.sol"
        problem.write_bytes(text.encode("utf-16"))
        for _ in range(2):
            answer = run("--start", stored, "--solution", stored, problem)
            self.assert_optimum(answer, -3)
        self.assertEqual(answer.lines("o"), ["-3"])
        self.assertEqual(answer.lines("v"), [" ".join("-" * (1 - at % 2) + name for at, name in enumerate(names))])
        self.assertEqual(run("verify", problem, stored).out, "valid: cost -3\n")

    def test_answers_keep_to_the_rules_of_the_competitions(self) -> None:
        answer = run("-", stdin="+1 x1 >= 1 ;\n")
        self.assertEqual((answer.code, answer.lines("[osv]")), (10, ["SATISFIABLE", "x1"]))
        for text in ("* #variable= 268435457\n", "+1e400 x1 >= 1 ;"):
            answer = run("-", stdin=text)
            self.assertEqual((answer.code, answer.lines("s")), (1, ["UNSUPPORTED"]))
        self.assert_optimum(run(COVER, 60), 7)
        self.assertEqual(run(COVER, 0).lines("s"), ["UNKNOWN"])

    def test_scips_scale_is_undone_in_a_warning(self) -> None:
        answer = run("-", stdin="* Obj. scale : 0.01\n* Obj. offset : 4000\nmin: +25 x1 ;\n+1 x1 = +1 ;\n")
        self.assertEqual(answer.cost, "25")
        self.assertIn("the cost 25 is 40.25", answer.err)

    def test_an_empty_pipe_is_an_error_and_an_empty_file_a_problem(self) -> None:
        self.assert_error(run("-"), "no input at all")
        self.assert_error(run("/dev/stdin"), "no input at all")
        self.assert_optimum(run(self.file("empty.wcnf", "")), 0)

    def test_an_archive_that_unpacks_without_end_is_refused(self) -> None:
        bomb = lzma.compress(lzma.compress(b"h 1 0\n" * 200_000, preset=0) * 5000)
        self.assert_error(run("-", stdin=bomb), "over 1000 times its size")

    def test_lzma_and_zstd_are_unpacked(self) -> None:
        text = b"h 1 2 0\n3 -1 0\n4 -2 0\n"
        legacy = lzma.compress(text, lzma.FORMAT_ALONE)
        skippable = b"\x50\x2a\x4d\x18" + struct.pack("<I", 2) + b"ab"
        for archive in (legacy, zstd_frame(text), skippable + zstd_frame(text[:9]) + zstd_frame(text[9:])):
            self.assert_optimum(run("-", stdin=archive), 3)
            self.assert_error(run("-", stdin=archive[:-3]), "cut off")
        self.assert_error(run("-", stdin=legacy[:13] + b"\xff" * 20), "archive is damaged")
        self.assert_error(run("-", stdin=zstd_frame(text)[:6] + b"\xff" * 20), "archive is damaged")

    def test_convert_warns_of_numbers_that_milp_solvers_mishandle(self) -> None:
        def warning(problem: str) -> str:
            return run("convert", "--to", "mps", "-", stdin=problem).err

        self.assertIn("1e15", warning(f"{10**15} x1 {10**15 - 1} x2 2 x3 >= {10**15 + 1};"))
        self.assertIn("1e-6", warning("0.0000009 1 0"))
        self.assertEqual(warning("min: 0.000001 x1;\n3 x1 2 x2 2 x3 >= 4;"), "")
