import bz2
import gzip
import json
import lzma
import re
import subprocess

from program import COVER, DATA, PROGRAM, ROOT, ProgramTest, run


class SolveTest(ProgramTest):
    def test_samples_have_the_optima_that_their_table_states(self) -> None:
        rows = re.findall(r"^\| (\S+\.\w+) \|.*\| (-?\d+)", (DATA / "README.md").read_text(), re.M)
        self.assertEqual(len(rows), 4)
        for name, cost in rows:
            answer = run(DATA / name)
            self.assert_optimum(answer, cost)
            self.assertEqual(run("verify", DATA / name, "-", stdin=answer.out).out, f"valid: cost {cost}\n")

    def test_every_method_prints_falling_costs_and_rising_bounds(self) -> None:
        problem = run("generate", "--variables", 30, "--ratio", 3).out
        optimum = run("-", stdin=problem).cost
        for method in ("auto", "core", "lcca", "icca", "MILP"):
            answer = run("--method", method, "--check-cuts", "--seed", 3, "-", stdin=problem)
            self.assert_optimum(answer, optimum)
            values = [*map(int, answer.lines("c LB")[:-1]), *map(int, reversed(answer.lines("o")))]
            self.assertEqual(values, sorted(set(values)))
            self.assertRegex(answer.out, r"\A([co] .*\n)*s .*\nv [01]{30}\n\Z")
        self.assert_optimum(
            run("--threads", 2, "--without", "lp,cores", "--without=presolve", "-", stdin=problem), optimum
        )

    def test_quiet_prints_no_comments(self) -> None:
        self.assertRegex(run("-q", COVER).out, r"\A(o \d+\n)+s OPTIMUM FOUND\nv [01]{5}\n\Z")

    def test_cnf_names_the_option_that_makes_it_hard(self) -> None:
        self.assertIn("--hard", run(DATA / "pigeons.cnf").out)
        answer = run("--hard", DATA / "pigeons.cnf")
        self.assertEqual((answer.code, answer.lines("s"), answer.lines("v")), (20, ["UNSATISFIABLE"], []))

    def test_opb_gets_its_own_style_of_model(self) -> None:
        self.assertEqual(run(DATA / "knapsack.opb").lines("v"), ["x1 -x2 -x3 x4 -x5"])

    def test_archives_may_be_concatenated_padded_or_nested(self) -> None:
        text = COVER.read_bytes()
        for pack in (gzip.compress, lzma.compress, bz2.compress):
            self.assert_optimum(run("-", stdin=pack(text[:150]) + pack(b"") + pack(text[150:]) + bytes(8)), 7)
            self.assert_optimum(run("-", stdin=gzip.compress(pack(text.decode().encode("utf-16")))), 7)
            self.assert_error(run("-", stdin=pack(text)[:-3]), "cut off")
            self.assert_error(run("-", stdin=pack(text) + b"h 1 0\n"), "archive")
            damaged = bytearray(pack(text))
            damaged[-6] ^= 0x55
            self.assert_error(run("-", stdin=bytes(damaged)), "damaged")

    def test_statistics_cuts_and_trace_agree(self) -> None:
        stats, cuts, trace = (self.folder / name for name in ("stats", "cuts", "trace"))
        problem = run("generate", "--variables", 30, "--satisfiable").out
        answer = run("--method", "lcca", "--stats", stats, "--cuts", cuts, "--trace", trace, "-", stdin=problem)
        report = json.loads(stats.read_text())
        self.assertEqual((report["status"], report["cost"]), ("OPTIMUM FOUND", int(answer.cost)))
        self.assertLessEqual(report["root_lp_bound"], report["root_bound"])
        header, *clauses = cuts.read_text().splitlines()
        self.assertGreater(report["cuts"], 0)
        self.assertEqual(header, f"p cnf 30 {report['cuts']}")
        self.assertEqual(sum(json.loads(line)["cuts"] for line in trace.read_text().splitlines()), len(clauses))
        for clause in clauses[:5]:
            negation = "".join(f"h {-int(literal)} 0\n" for literal in clause.split()[:-1])
            self.assertEqual(run("-", stdin=problem + negation).code, 20)

    def test_statistics_keep_costs_exact(self) -> None:
        stats = self.folder / "stats"
        run("--stats", stats, "-", stdin="9223372036854775807 0\n4 0\n")
        self.assertEqual(json.loads(stats.read_text())["cost"], 2**63 + 3)
        run("--stats", stats, "-", stdin="0.1 0\n0.2 0\n")
        self.assertIn('"cost":0.3,', stats.read_text())
        run("--stats", stats, "-", stdin="h 0\n")
        self.assertIsNone(json.loads(stats.read_text())["cost"])

    def test_enumeration_lists_solutions_in_order(self) -> None:
        optima = run("--all-optima", COVER)
        self.assert_optimum(optima, 7)
        self.assertEqual(sorted(optima.lines("v")), ["01011", "11010"])
        self.assertIn("there are no more", optima.out)
        best = run("-q", "--best", 4, COVER)
        self.assertEqual(best.lines("c solution"), ["1 cost 7", "2 cost 7", "3 cost 9", "4 cost 9"])
        self.assertIn("there may be more", best.out)
        self.assertEqual(len(run("--best", 4, "--all-optima", COVER).lines("v")), 2)
        self.assertEqual(run("--all-optima", "-", stdin="h 0").code, 20)

    def test_a_run_starts_from_a_stored_solution(self) -> None:
        # Files that earlier releases wrote have this form, and must go on opening.
        stored = self.file("best.sol", "o 14\nv 11111\n")
        answer = run("--start", stored, "--solution", stored, COVER)
        self.assertEqual(answer.lines("o")[0], "14")
        self.assertEqual(stored.read_text(), f"o 7\nv {answer.lines('v')[0]}\n")
        stored.unlink()
        self.assert_optimum(run("--start", stored, "--solution", stored, COVER), 7)
        self.assertEqual(list(self.folder.iterdir()), [stored])

    def test_an_unfit_start_is_only_a_hint(self) -> None:
        for text in ("v 00000", "v 11", "v 1111111"):
            answer = run("--start", self.file("start", text), COVER)
            self.assertEqual((answer.code, answer.cost), (30, "7"))
            self.assertIn("warning", answer.err)

    def test_bad_arguments_are_named(self) -> None:
        missing = self.folder / "no" / "file"
        for option, value in (
            ("--method", "best"),
            ("--time-limit", "nan"),
            ("--time-limit", "-1"),
            ("--time-limit", "10m"),
            ("--threads", "2000"),
            ("--seed", "-1"),
            ("--best", "0"),
            ("--without", "luck"),
            ("--start", missing),
            ("--stats", missing),
            ("--solution", missing),
            ("--solution", self.folder),
        ):
            self.assert_error(run(option, value, COVER), str(value))
        self.assert_error(run(), "--help")
        self.assert_error(run("--fast", COVER), "--fast")
        self.assert_error(run(missing), f"{missing}: No such file")
        self.assert_error(run(self.folder), "directory")

    def test_no_option_overwrites_the_instance(self) -> None:
        problem = self.file("problem.wcnf", COVER.read_text())
        (self.folder / "link").symlink_to(problem)
        for option in ("--solution", "--stats", "--cuts", "--trace"):
            self.assert_error(run(option, self.folder / "link", problem), "overwrite")
            self.assert_error(run(option, problem, self.folder / "swapped"), "No such file")
        self.assert_error(run("convert", "--to", "lp", "-o", problem, problem), "overwrite")
        with problem.open() as redirected:
            done = subprocess.run([PROGRAM, "--stats", problem, "-"], stdin=redirected, capture_output=True, text=True)
        self.assertIn("overwrite", done.stderr)
        self.assert_error(run("--stats", self.folder / "x", "--cuts", self.folder / "x", problem), "two options")
        self.assertEqual(problem.read_text(), COVER.read_text())

    def test_a_full_disk_is_reported(self) -> None:
        answer = run("--stats", "/dev/full", COVER)
        self.assertEqual((answer.code, answer.cost), (30, "7"))
        self.assertIn("/dev/full: cannot write", answer.err)
        for arguments in ([str(COVER)], ["generate"]):
            with open("/dev/full", "w") as full:
                done = subprocess.run([PROGRAM, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
            self.assertEqual(done.returncode, 1)
            self.assertIn("standard output: cannot write", done.stderr)

    def test_the_manuals_name_every_option(self) -> None:
        self.assertRegex(run("--version").out, r"\Aclausecut \d+\.\d+\.\d+\n\Z")
        helps = "".join(run(*command, "--help").out for command in ([], ["generate"], ["convert"], ["verify"]))
        options = set(re.findall(r"--[a-z-]+", helps))
        self.assertIn("--satisfiable", options)
        for page in ("clausecut.1", "command-line.md"):
            text = (ROOT / "docs" / page).read_text().replace("\\-", "-")
            self.assertEqual(options - set(re.findall(r"--[a-z-]+", text)), set(), page)
