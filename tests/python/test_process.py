"""What only a whole Python process shows: its exit, and signals while it reads."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

DAEMON = """
import random, sys, threading, time, clausecut
draw = random.Random(1)
solver = clausecut.Solver()
for variable in range(1, 601):
    solver.add_soft([variable], draw.randint(1, 9))
for _ in range(1800):
    solver.add_hard([draw.choice((1, -1)) * variable for variable in draw.sample(range(1, 601), 3)])
{setup}
class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
sys.slow_exit = SlowExit()
threading.Thread(target={target}, daemon=True).start()
time.sleep(0.3)
"""

READER = """
import signal, sys, threading, clausecut
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
try:
    clausecut.solve(sys.argv[1])
except KeyboardInterrupt:
    print("interrupted")
"""


def run_python(script: str, *arguments: object) -> tuple[int, str, str]:
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("setup", "target"),
    [
        ("", "solver.solve"),
        ("solver.options.threads = 2; solver.on_solution = lambda _: time.sleep(0.02)", "solver.solve"),
        ("solver.should_stop = lambda: time.sleep(0.05)", "solver.solve"),
        ("solver.separators.append(lambda _: time.sleep(0.4))", "solver.solve"),
        ("solver.options.time_limit = 0.4", "solver.solve"),
        ("", "lambda: clausecut.Solver().add_hard(iter(lambda: time.sleep(0.05) or 1, 0))"),
    ],
)
def test_a_daemon_thread_does_not_spoil_the_exit(setup: str, target: str) -> None:
    assert run_python(DAEMON.format(setup=setup, target=target)) == (0, "", "")


def test_ctrl_c_ends_the_reading(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    assert run_python(READER, tmp_path / "pipe") == (0, "interrupted\n", "")
