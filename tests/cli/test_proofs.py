"""--proof against the user's own files, with the real checker."""

import gzip
import lzma
import os
import random
import re
import shlex
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from program import COVER, PATIENCE_SECONDS, Answer, ProgramTest, run
from test_limits import ENDLESS, signal_after, start

HAS_CHECKER = shutil.which("veripb") or "CLAUSECUT_REQUIRE_VERIPB" in os.environ


def verdict(problem: Path, proof: Path) -> str:
    said = subprocess.run(["veripb", problem, proof], capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    found = re.search(r"^s VERIFIED (.*)$", said.stdout, re.M)
    return found[1] if found and said.returncode == 0 and not said.stderr else said.stdout + said.stderr


def exactly(cost: object) -> str:
    return f"BOUNDS {cost} <= obj <= {cost}"


@unittest.skipUnless(HAS_CHECKER, "veripb is not on the PATH")
class ProofTest(ProgramTest):
    def prove(self, problem: Path, *flags: object) -> Answer:
        return run("--proof", self.folder / "proof", *flags, problem, cwd=self.folder)

    def assert_proves_answer(self, name: str, text: str, *flags: object) -> None:
        problem = self.file(name, text)
        answer = self.prove(problem, *flags)
        self.assertEqual((answer.code in (20, 30), answer.err), (True, ""), text)
        self.assertEqual(verdict(problem, self.folder / "proof"), exactly((answer.lines("o") or ["INF"])[-1]), text)

    def test_wcnf_with_every_odd_clause_in_any_order(self) -> None:
        generator = random.Random(1)
        for number in range(60):
            lines = []
            for _ in range(generator.randrange(25)):
                hard = generator.random() < 0.3
                width = generator.choice([1, 2, 3, 3, 3] if hard else [0, 1, 2, 2, 2, 3])
                literals = [generator.choice([1, -1]) * generator.choice([1, 2, 3, 70]) for _ in range(width)]
                lines.append(" ".join(map(str, ["h" if hard else generator.randrange(6), *literals, 0])))
            text = generator.choice(["\n", "\r\n", "\nc é\n", " "]).join(lines)
            self.assert_proves_answer("problem.wcnf", text, "--method", ["auto", "core", "lcca", "milp"][number % 4])

    def test_opb_with_every_relation_and_with_names(self) -> None:
        generator = random.Random(2)

        def terms(names: list[str]) -> str:
            return " ".join(
                f"{generator.randint(-6, 9):+} {generator.choice(['', '~'])}{generator.choice(names)}"
                for _ in range(generator.randint(1, 8))
            )

        for number in range(60):
            names = [f"x{3 * n + 1}" for n in range(7)] if number % 2 else ["x0", "x5", "ab", "a[1]", "pol", "y_2"]
            relations = generator.choices([">=", ">=", "<=", "="], k=generator.randrange(4))
            rows = [f"{terms(names)} {relation} {generator.randint(-2, 9)} ;" for relation in relations]
            self.assert_proves_answer("problem.opb", "\n".join([f"min: {terms(names)} ;", *rows]))

    def test_problems_without_an_objective(self) -> None:
        for name, text, expected in (
            ("a.cnf", "p cnf 3 2\n1 2 0\n-1 0\n", "SATISFIABLE"),
            ("b.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", "UNSATISFIABLE"),
            ("c.opb", "+2 x1 +3 x2 +4 x3 = 6 ;\n", "SATISFIABLE"),
            ("d.opb", "+2 x1 +3 x2 +4 x3 = 8 ;\n", "UNSATISFIABLE"),
        ):
            problem = self.file(name, text)
            self.assertEqual(self.prove(problem, "--hard").err, "")
            self.assertEqual(verdict(problem, self.folder / "proof"), expected)

    def test_the_checker_negates_a_maximum_by_itself(self) -> None:
        problem = self.file("max.opb", "max: +2 x1 +3 x2 ;\n+1 x1 +1 x2 <= 1 ;\n")
        self.assert_optimum(self.prove(problem), 3)
        self.assertEqual(verdict(problem, self.folder / "proof"), exactly(-3))

    def test_lines_that_the_checker_stumbles_over_are_named(self) -> None:
        self.assertIn("follows a blank line", self.prove(self.file("a.cnf", "\np cnf 1 1\n1 0\n"), "--hard").err)
        self.assertIn(
            "longer than 64 MB", self.prove(self.file("a.wcnf", "c" + "x" * 2**26 + "x" * 2**17 + "\nh 1 0\n")).err
        )

    def test_a_file_that_the_checker_cannot_read_gets_the_command_that_converts_it(self) -> None:
        for name, text, cause, optimum in (
            ("old one.wcnf", "p wcnf 2 4 9\n3 -1 -2 0\n9 1 2 0\n2 -1 0\n4 -2 0\n", "line 1 is a header", 2),
            ("soft.cnf", "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n", "its clauses are soft", 1),
            ("signed.wcnf", "h +1 02 0\n2 -1 0\n3 -2 0\n", "line 1 has a word", 2),
            ("latin.wcnf", "h 1 0\nc \udce9\n2 -1 0\n", "line 2 is no line of UTF-8", 2),
            ("decimal.wcnf", "h 1 2 0\n0.25 -1 0\n1.5 -2 0\n", "in units of 0.01", 25),
            ("reward.wcnf", "h 1 2 0\n-3 1 3 0\n1 -2 0\n", "line 2 has a weight", -2),
            ("plus.wcnf", "h 1 2 3 >= 2\n2 -1 0\n3 -2 0\n4 -3 0\n", "line 1 has a word", 5),
            ("max.opb", "max: +2 a +3 b ;\n+1 a +1 b <= 1 ;\n", "the objective is negated", -3),
            ("problem.opb", "min: +1e1x1 +2 ;\n+1 x1 >= 1 ;\n", "line 1 is no plain", 12),
            ("sum.opb", f"min: +1 x1 ;\n-{9 * 10**18} x1 +5 x2 >= -{9 * 10**18} ;\n", "line 2 has numbers", 0),
            ("top.wbo", "soft: 5 ;\n[4] +1 x1 +1 x2 >= 2 ;\n[5] +1 x1 +1 x2 <= 1 ;\n", "line 1", 4),
            ("product.opb", "min: -2 x1 x2 +1 x3 ;\n+1 x1 x3 +1 ~x2 >= 1 ;\n", "line 1 is no plain", -1),
            ("lines.opb", "min: +2 x1 +3 x2 ;\n+1 x1\n+1 x2 >= 1 ;\n", "line 2 is no plain", 2),
            ("letters.opb", "min: +2 a +3 b ;\n+1 a +1 b >= 1 ;\n", "line 1 is no plain", 2),
            (
                "wide.opb",
                f"min: +2 x1 +3 x2 ;\n+{2**70} x1 +{2**70 + 1} x2 >= {2**70 + 1} ;\n",
                "line 2 has numbers",
                3,
            ),
            ("soft.wbo", "soft: ;\n[4] +1 x1 +1 x2 >= 2 ;\n[5] +1 x1 +1 x2 <= 1 ;\n", "line 1", 4),
        ):
            problem = self.folder / name
            problem.write_bytes(text.encode(errors="surrogateescape"))
            answer = self.prove(problem)
            self.assertEqual(answer.code, 30, name)
            self.assertIn(cause, answer.err)
            command = shlex.split(answer.err.splitlines()[-1])
            self.assertEqual(run(*command[1:], cwd=self.folder).code, 0)
            converted = self.folder / command[command.index("-o") + 1]
            self.assertEqual(verdict(converted, self.folder / "proof"), exactly(optimum), name)
            self.assert_proves_answer(converted.name, converted.read_text())

    def test_a_stopped_run_proves_the_bounds_that_it_printed(self) -> None:
        problem, proof = self.file("problem.wcnf", run(*ENDLESS).out), self.folder / "proof"
        for method in ("auto", "core", "lcca"):
            answer = signal_after(start("--method", method, "--proof", proof, problem), "c LB ", signal.SIGTERM)
            upper = (answer.lines("o") or ["INF"])[-1]
            self.assertEqual(verdict(problem, proof), f"BOUNDS {answer.lines('c LB')[-1]} <= obj <= {upper}")

    def test_a_run_that_is_stopped_while_it_reads_concludes_nothing(self) -> None:
        answer = signal_after(start("--proof", self.folder / "proof", "-"), "c clausecut", signal.SIGTERM)
        self.assertEqual((answer.code, verdict(COVER, self.folder / "proof")), (0, "NO CONCLUSION"))


class ProofFileTest(ProgramTest):
    def test_archives_hold_the_plain_proof(self) -> None:
        problem = self.file("problem.wcnf", run("generate", "--variables", 150, "--satisfiable").out)
        for name in ("proof", "proof.gz", "proof.xz"):
            self.assertEqual(run("--proof", self.folder / name, problem).code, 30)
        plain = (self.folder / "proof").read_bytes()
        self.assertGreater(len(plain), 200_000)
        self.assertEqual(gzip.decompress((self.folder / "proof.gz").read_bytes()), plain)
        self.assertEqual(lzma.decompress((self.folder / "proof.xz").read_bytes()), plain)

    def test_a_proof_that_cannot_be_written_is_an_error_after_the_answer(self) -> None:
        for path, cause in ((self.folder / "no" / "proof", "No such file"), ("/dev/full", "No space left")):
            answer = run("--proof", path, COVER)
            self.assertEqual((answer.code, answer.lines("s")), (1, ["OPTIMUM FOUND"]))
            self.assertIn(f"{path}: cannot write: {cause}", answer.err)

    def test_a_comment_names_what_is_left_out(self) -> None:
        self.assertRegex(run("--threads", 2, "--proof", os.devnull, COVER).out, "c left out .*semidefinite.*threads")

    def test_uses_that_make_no_sense_are_refused(self) -> None:
        problem = self.file("problem.wcnf", "1 1 0\n")
        self.assert_error(run("--proof", problem, problem), "overwrite an input")
        self.assert_error(run("--proof", "-", problem), "standard output")
        self.assert_error(run("--proof", self.folder / "proof", "--best", 2, problem), "excludes")
