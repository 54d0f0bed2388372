"""The solvers that can take part, and one capped run of one of them."""

import importlib.util
import json
import math
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from instance import Instance
from peers import GRACE_SECONDS, PYTHON_PEERS

METHODS = ("auto", "core", "lcca", "icca", "milp")
PEERS = ("clasp", *PYTHON_PEERS)
# A run that sleeps uses no CPU time, so the clock ends it: late enough to spare runs on a very busy machine.
CLOCK_FACTOR, CLOCK_SLACK_SECONDS = 30, 300

Statistics = dict[str, float | str | None]


@dataclass(frozen=True)
class Contestant:
    name: str
    kind: Literal["clausecut", "clasp", "python", "other"]
    program: str
    arguments: tuple[str, ...] = ()

    def missing(self) -> str | None:
        """What has to be installed or built first."""
        if self.kind == "python":
            module = PYTHON_PEERS[self.program][0]
            return None if importlib.util.find_spec(module) else f"the Python module {module}"
        return None if shutil.which(self.program) else f"the program {self.program}"


def parse_contestant(text: str, clausecut: str) -> Contestant:
    """A method or a peer by its name, NAME=FLAGS for clausecut, or NAME=COMMAND for any other solver."""
    name, _, definition = text.partition("=")
    words = shlex.split(definition)
    if words and words[0].startswith("-"):
        return Contestant(name, "clausecut", clausecut, tuple(words))
    if words:
        program = Path(words[0]).name
        if program == "clasp":
            return Contestant(name, "clasp", words[0], tuple(words[1:]))
        return Contestant(name, "clausecut" if program.startswith("clausecut") else "other", words[0], tuple(words[1:]))
    if name in METHODS:
        return Contestant(name, "clausecut", clausecut, ("--method", name))
    if name in PEERS:
        return Contestant(name, "clasp" if name == "clasp" else "python", name)
    raise ValueError(f"unknown solver '{name}': give one of {', '.join(METHODS + PEERS)}, NAME=FLAGS or NAME=COMMAND")


@dataclass
class Execution:
    output: str
    errors: str
    exit_code: int
    cpu_seconds: float
    statistics: Statistics

    @property
    def hit_cap(self) -> bool:
        return -self.exit_code in (signal.SIGXCPU, signal.SIGPROF)


def execute(contestant: Contestant, instance: Instance, cap: float, scratch: Path) -> Execution:
    """Every contestant gets an uncompressed file, in the dialect that it reads."""
    problem, stats = scratch / f"problem{instance.suffix}", scratch / "stats.json"
    problem.write_text(instance.text(old_dialect=contestant.kind == "clasp"), encoding="utf-8")
    stats.write_text("")
    if contestant.kind == "python":
        command = [sys.executable, str(Path(__file__).with_name("peers.py")), contestant.program, str(cap)]
    else:
        extra = {"clausecut": ["--stats", str(stats)], "clasp": ["--quiet=1"]}.get(contestant.kind, [])
        command = [contestant.program, *contestant.arguments, *extra]

    with (scratch / "out").open("wb") as out, (scratch / "err").open("wb") as err:
        process = subprocess.Popen([*command, str(problem)], stdin=subprocess.DEVNULL, stdout=out, stderr=err)
    # Limits are set from outside. Setting them in the child takes a fork, whose cost would count as the solver's.
    resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
    if contestant.kind != "python":
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (math.ceil(cap), math.ceil(cap) + GRACE_SECONDS))
    alarm = threading.Timer(CLOCK_FACTOR * cap + CLOCK_SLACK_SECONDS, process.kill)
    alarm.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    finally:
        alarm.cancel()
        process.kill()

    output, errors = ((scratch / name).read_text(errors="replace") for name in ("out", "err"))
    statistics: Statistics = json.loads(text) if (text := stats.read_text()).endswith("}\n") else {}
    cpu_seconds = usage.ru_utime + usage.ru_stime
    if contestant.kind == "python":
        statistics = {name: float(value) for name, value in re.findall(r"^c statistic (\w+) (\S+)$", output, re.M)}
        cpu_seconds = float(statistics.pop("solver_seconds", None) or min(cpu_seconds, cap))
    return Execution(output, errors, process.returncode, cpu_seconds, statistics)
