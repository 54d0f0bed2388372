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
        warned_of = self.file("problem.wcnf", "p wcnf 1 0\n1 1 0\n")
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
        other = self.folder / "other"
        for contents in (b"h 1 0\n", b"cat,dog\nsheep,cow\n", b"PK\3\4\0\0", b"\x89PNG\0", b"v is for vendetta\n"):
            other.write_bytes(contents)
            self.assert_error(
                run("--start", other, "--solution", other, COVER), "other:1:" if b"cat" not in contents else "other:"
            )
            self.assertEqual(other.read_bytes(), contents)

    def test_a_run_that_fails_leaves_its_outputs_as_they_were(self) -> None:
        old = self.file("old", "kept\n")
        self.assert_error(run("--stats", old, "--trace", self.folder / "none" / "trace", COVER), "cannot write")
        small = limited({resource.RLIMIT_FSIZE: 20})
        for command in (("convert", "--to", "opb", COVER, "-o"), ("generate", "-o"), (COVER, "--proof")):
            self.assertIn("File too large", run(*command, old, preexec_fn=small).err)
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("kept\n", [old]))

    def test_outputs_are_compressed_as_their_names_say(self) -> None:
        for ending, magic in (
            ("gz", b"\x1f\x8b"),
            ("xz", b"\xfd7zXZ"),
            ("lzma", b"]"),
            ("bz2", b"BZh"),
            ("zst", b"(\xb5"),
        ):
            packed = self.folder / f"problem.wcnf.{ending}"
            run("convert", "--to", "wcnf", "-o", packed, COVER)
            self.assertTrue(packed.read_bytes().startswith(magic), ending)
            self.assert_optimum(run(packed), 7)

    def test_an_output_that_is_standard_output_joins_it(self) -> None:
        with (self.folder / "out").open("w") as out:
            subprocess.run([PROGRAM, "--stats", "/dev/stdout", COVER], stdout=out)
        self.assertRegex((self.folder / "out").read_text(), r'(?s)o 7\n.*"cost":7,.*s OPTIMUM FOUND')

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
