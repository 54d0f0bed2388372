import os
import resource
import signal
import stat
import subprocess
import unittest
from collections.abc import Callable

from program import COVER, PROGRAM, ProgramTest, run

GIB = 1 << 30
without_sanitizer = unittest.skipIf("ASAN_OPTIONS" in os.environ, "AddressSanitizer must have the process to itself")


def limited(limits: dict[int, int]) -> Callable[[], None]:
    def apply() -> None:
        for kind, limit in limits.items():
            resource.setrlimit(kind, (limit, limit))

    return apply


class LostAnswerTest(ProgramTest):
    def closed_pipe(self) -> int:
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        return writing

    def test_a_side_file_whose_reader_leaves_does_not_cost_the_answer(self) -> None:
        problem = self.file("problem.wcnf", run("generate", "--variables", 30, "--satisfiable").out)
        first, second = self.folder / "first", self.folder / "second"
        os.mkfifo(first)
        os.mkfifo(second)
        # The second is opened after the first, and holds the search back until the first has lost its reader.
        command = [PROGRAM, "--method", "lcca", "--stats", first, "--trace", second, problem]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            first.open().close()
            second.open().close()
            out, err = process.communicate()
        self.assertEqual(process.returncode, 30)
        self.assertIn("s OPTIMUM FOUND", out)
        self.assertIn("first: cannot write: Broken pipe", err)

    def test_closed_standard_error_does_not_cost_the_answer(self) -> None:
        warned_of = self.file("problem.wcnf", "p wcnf 1 5\n1 1 0\n")
        done = subprocess.run([PROGRAM, warned_of], stdout=subprocess.DEVNULL, stderr=self.closed_pipe())
        self.assertEqual(done.returncode, 30)

    def test_closed_standard_output_ends_the_run_in_silence(self) -> None:
        done = subprocess.run([PROGRAM, COVER], stdout=self.closed_pipe(), stderr=subprocess.PIPE)
        self.assertEqual((done.returncode, done.stderr), (-signal.SIGPIPE, b""))

    def test_the_limit_on_file_sizes_does_not_cost_the_answer(self) -> None:
        problem = self.file("problem.wcnf", run("generate", "--variables", 30, "--satisfiable").out)
        for option in ("--stats", "--trace", "--cuts", "--solution"):
            limit = limited({resource.RLIMIT_FSIZE: 4})
            answer = run("--method", "lcca", option, self.folder / "side", problem, preexec_fn=limit)
            self.assertEqual((answer.code, answer.lines("s")), (30, ["OPTIMUM FOUND"]))
            self.assertIn("side: cannot write: File too large", answer.err)

    def test_the_solution_keeps_its_mode(self) -> None:
        stored = self.file("best.sol", "")
        for mode in (0o600, 0o664):
            stored.chmod(mode)
            self.assert_optimum(run("--solution", stored, COVER), 7)
            self.assertEqual((stat.S_IMODE(stored.stat().st_mode), stored.read_text()[:4]), (mode, "o 7\n"))

    @without_sanitizer
    @unittest.skipUnless("FAILING_FSYNC" in os.environ, "ctest names the library that makes fsync fail")
    def test_a_solution_that_does_not_reach_the_disk_replaces_nothing(self) -> None:
        stored = self.file("best.sol", "o 14\nv 11111\n")
        answer = run("--solution", stored, COVER, env=os.environ | {"LD_PRELOAD": os.environ["FAILING_FSYNC"]})
        self.assertEqual((answer.code, stored.read_text()), (30, "o 14\nv 11111\n"))
        self.assertIn("best.sol: cannot write", answer.err)

    def test_a_start_that_is_cut_off_anywhere_is_a_warning(self) -> None:
        problem, whole = self.file("problem.opb", "min: 1 x1 2 x2;\n1 x1 1 x2 >= 1;\n"), "o 2\nv -x1 x2"
        for text in (*(whole[:size] for size in range(len(whole))), "\0" * 12):
            stored = self.file("best.sol", text)
            answer = run("--start", stored, "--solution", stored, problem)
            self.assertEqual((answer.code, stored.read_text()), (30, "o 1\nv x1 -x2\n"), text)
            self.assertIn("warning", answer.err)

    def test_a_start_that_is_another_kind_of_file_survives(self) -> None:
        other = self.file("other.wcnf", "h 1 0\n")
        self.assert_error(run("--start", other, "--solution", other, COVER), "other.wcnf:1:")
        self.assertEqual(other.read_text(), "h 1 0\n")

    @without_sanitizer
    def test_the_search_goes_on_with_the_threads_that_it_can_get(self) -> None:
        # Each thread reserves a stack of that size, so there is room for none or for two.
        problem = run("generate", "--variables", 60, "--ratio", 3).out
        optimum = run("-", stdin=problem).cost
        for space in (GIB, 3 * GIB):
            limit = limited({resource.RLIMIT_STACK: GIB, resource.RLIMIT_AS: space})
            for method in ("auto", "milp"):
                self.assert_optimum(
                    run("--threads", 8, "--method", method, "-", stdin=problem, preexec_fn=limit), optimum
                )
