import json
import os
import resource
import signal
import subprocess
import unittest

from program import PATIENCE_SECONDS, PROGRAM, Answer, ProgramTest, run

# Solutions are easy to find, and a proof of optimality is out of reach.
ENDLESS = ("generate", "--variables", 1500, "--ratio", 3)


def start(*arguments: object) -> "subprocess.Popen[str]":
    pipe = subprocess.PIPE
    return subprocess.Popen([PROGRAM, *map(str, arguments)], stdin=pipe, stdout=pipe, stderr=pipe, text=True)


def signal_after(process: "subprocess.Popen[str]", prefix: str, number: int) -> Answer:
    """Sends the signal once a line starts with `prefix`. Standard input stays open and silent."""
    assert process.stdout and process.stderr
    with process:
        out = ""
        for line in process.stdout:
            out += line
            if line.startswith(prefix):
                break
        process.send_signal(number)
        out += process.stdout.read()
        return Answer(process.wait(PATIENCE_SECONDS), out, process.stderr.read())


class LimitTest(ProgramTest):
    def assert_unknown(self, answer: Answer) -> None:
        self.assertEqual((answer.code, answer.lines("s"), answer.lines("v")), (0, ["UNKNOWN"], []))

    def test_a_signal_gives_the_best_solution(self) -> None:
        problem, stats = self.file("problem.wcnf", run(*ENDLESS).out), self.folder / "stats"
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGXCPU):
            answer = signal_after(start("--stats", stats, problem), "o ", number)
            self.assertEqual((answer.code, answer.lines("s")), (10, ["SATISFIABLE"]))
            self.assertEqual(run("verify", problem, "-", stdin=answer.out).code, 0)
            self.assertEqual(json.loads(stats.read_text())["cost"], int(answer.cost))

    def test_a_killed_run_leaves_its_solution(self) -> None:
        problem, stored = self.file("problem.wcnf", run(*ENDLESS).out), self.folder / "best.sol"
        answer = signal_after(start("--solution", stored, problem), "o ", signal.SIGKILL)
        verdict = run("verify", problem, stored)
        self.assertEqual(verdict.code, 0)
        self.assertLessEqual(int(verdict.out.split()[-1]), int(answer.cost))

    def test_a_stopped_enumeration_says_that_it_is_incomplete(self) -> None:
        problem = self.file("problem.wcnf", f"h {' '.join(map(str, range(1, 61)))} 0\n")
        answer = signal_after(start("--all-optima", problem), "v ", signal.SIGTERM)
        self.assert_optimum(answer, 0)
        self.assertTrue(answer.out.endswith("there may be more\n"))

    def test_blocked_input_does_not_block_a_stop(self) -> None:
        self.assert_unknown(signal_after(start("-"), "c ", signal.SIGTERM))
        os.mkfifo(self.folder / "pipe")
        self.assert_unknown(run("--time-limit", 0.05, self.folder / "pipe"))

    def test_the_watchdog_answers_for_a_thread_that_is_stuck(self) -> None:
        os.mkfifo(self.folder / "pipe")
        self.assert_unknown(run("--time-limit", 0.05, "--trace", self.folder / "pipe", "-", stdin="h 1 0"))

    def test_closed_input_is_an_error(self) -> None:
        self.assert_error(run("-", preexec_fn=lambda: os.close(0)), "-:1:")

    @unittest.skipIf("ASAN_OPTIONS" in os.environ, "AddressSanitizer needs terabytes of address space")
    def test_running_out_of_memory_gives_a_message_and_an_answer(self) -> None:
        def limit_memory() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (60 << 20, 60 << 20))

        stats = self.folder / "stats"
        reading = run("--stats", stats, "-", stdin="h 1 2 3 4 5 6 7 8 9 0\n" * 1_000_000, preexec_fn=limit_memory)
        self.assert_unknown(reading)
        self.assertIn("out of memory", reading.err)
        self.assertEqual(json.loads(stats.read_text())["status"], "UNKNOWN")

        size = 250_000
        problem = self.file("problem.wcnf", "".join(f"h {n} {n + 1} 0\n1 -{n} 0\n" for n in range(1, size)))
        solving = run("--start", self.file("start", "v " + "1" * size), problem, preexec_fn=limit_memory)
        self.assertEqual((solving.code, solving.lines("s")), (10, ["SATISFIABLE"]))
        self.assertIn("out of memory", solving.err)
        self.assertEqual(run("verify", problem, "-", stdin=solving.out).code, 0)
