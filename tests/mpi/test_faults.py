"""No signal to a rank and no death of one loses the answer or leaves the job hanging. Needs Open MPI."""

import os
import re
import signal
import subprocess
import time

from program import PATIENCE_SECONDS, Answer, ProgramTest, run

MPI_PROGRAM = os.environ["CLAUSECUT_MPI"]
# With this option, the launcher leaves it to the ranks to end the job.
LAUNCH = (os.environ["MPIEXEC"], "-n", "3", "--mca", "orte_abort_on_non_zero_status", "0")


class FaultTest(ProgramTest):
    def endless(self) -> str:
        return str(self.file("problem.wcnf", run("generate", "--variables", 600, "--ratio", 3).out))

    def disturb(self, rank: int, number: int, prefix: str, *arguments: str) -> Answer:
        """Sends the signal to a rank once a line starts with `prefix`, and waits for the job to end."""
        noting_pid = ("sh", "-c", f'echo $$ >{self.folder}/pid$OMPI_COMM_WORLD_RANK; exec "$@"', "sh")
        out, err = self.folder / "out", self.folder / "err"
        with out.open("w") as stdout, err.open("w") as stderr:
            command = [*LAUNCH, *noting_pid, MPI_PROGRAM, *arguments]
            job = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        self.addCleanup(job.wait)
        self.addCleanup(job.terminate)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not re.search(f"^{prefix}", out.read_text(), re.M):
            self.assertTrue(job.poll() is None and time.monotonic() < deadline, err.read_text())
            time.sleep(0.05)
        os.kill(int((self.folder / f"pid{rank}").read_text()), number)
        return Answer(job.wait(PATIENCE_SECONDS), out.read_text(), err.read_text())

    def assert_solution(self, answer: Answer) -> None:
        self.assertEqual(answer.lines("s"), ["SATISFIABLE"], answer.err)
        self.assertEqual(run("verify", self.folder / "problem.wcnf", "-", stdin=answer.out).code, 0)

    def test_a_signal_to_another_rank_stops_every_method(self) -> None:
        for method in ("auto", "lcca"):
            self.assert_solution(self.disturb(2, signal.SIGTERM, "o ", "--method", method, self.endless()))

    def test_a_proof_is_that_of_one_process(self) -> None:
        problem = str(self.file("problem.wcnf", run("generate", "--variables", 120).out))
        subprocess.run(
            [*LAUNCH, MPI_PROGRAM, "--proof", self.folder / "ranks", problem],
            timeout=PATIENCE_SECONDS,
            capture_output=True,
        )
        run("--proof", self.folder / "alone", problem)
        self.assertEqual((self.folder / "ranks").read_text(), (self.folder / "alone").read_text())

    def test_a_signal_to_another_rank_stops_the_reading(self) -> None:
        os.mkfifo(self.folder / "pipe")
        answer = self.disturb(1, signal.SIGTERM, "c clausecut", str(self.folder / "pipe"))
        self.assertEqual(answer.lines("s"), ["UNKNOWN"])

    def test_the_time_limit_ends_a_job_that_has_lost_a_rank(self) -> None:
        answer = self.disturb(1, signal.SIGKILL, "o ", "--time-limit", "4", self.endless())
        self.assert_solution(answer)
        self.assertNotIn("does not answer", answer.err)

    def test_an_abandoned_search_ends_the_job(self) -> None:
        os.mkfifo(self.folder / "pipe")
        answer = self.disturb(0, signal.SIGTERM, "c clausecut", "--stats", str(self.folder / "pipe"), self.endless())
        self.assertEqual((answer.code, answer.lines("s")), (0, ["UNKNOWN"]))

    def test_a_lost_rank_ends_a_job_without_a_time_limit(self) -> None:
        answer = self.disturb(1, signal.SIGKILL, "o ", self.endless())
        self.assert_solution(answer)
        self.assertIn("rank 1 does not answer", answer.err)

    def test_the_others_leave_when_rank_0_is_lost(self) -> None:
        answer = self.disturb(0, signal.SIGKILL, "o ", "--method", "lcca", self.endless())
        self.assertIn("rank 0 does not answer", answer.err)

    def test_a_library_without_threads_is_refused(self) -> None:
        command = [*LAUNCH, "-x", f"LD_PRELOAD={os.environ['SINGLE_THREADED_MPI']}", MPI_PROGRAM, "--version"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
        self.assertEqual(done.stdout, "")
        self.assertIn("MPI_THREAD_MULTIPLE", done.stderr)
