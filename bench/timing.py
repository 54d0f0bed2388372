"""One timed run of a SAT or MaxSAT program."""

import os
import subprocess
import sys
from collections.abc import Container
from dataclasses import dataclass

ANSWER_CODES = (10, 20, 30)


@dataclass
class Timing:
    exit_code: int
    cpu_seconds: float
    peak_bytes: int


def time_command(*command: str, codes: Container[int] = ANSWER_CODES) -> Timing:
    """Ends the program unless the command exits with one of `codes`."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in codes:
        sys.exit(f"{' '.join(command)}: exit code {process.returncode}")
    return Timing(process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024)
