#!/usr/bin/env python3
"""Times threads and MPI ranks against one thread, by the clock, on given files or generated 3-SAT instances.

Run it on an idle machine with at least as many cores as workers:

    bench/parallel.py build --workers 2
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Setup:
    name: str
    command: list[str]
    # Processes that each solve the whole instance at once. They show what the machine itself allows.
    copies: int = 1
    clock: float = 0.0
    cpu: float = 0.0
    start_up: float = 0.0


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(setup: Setup, instance: Path) -> tuple[list[str], float, float]:
    """The last cost and the status, and the seconds for one solve by the clock and on all cores."""
    clock, cpu = time.perf_counter(), cpu_seconds()
    runs = [
        subprocess.Popen([*setup.command, instance], stdout=subprocess.PIPE, text=True) for _ in range(setup.copies)
    ]
    outputs = [run.communicate()[0] for run in runs]
    clock, cpu = time.perf_counter() - clock, cpu_seconds() - cpu
    answer = [line for line in outputs[0].splitlines() if line.startswith(("o ", "s "))][-2:]
    if not answer or answer[-1] not in ("s OPTIMUM FOUND", "s UNSATISFIABLE"):
        sys.exit(f"{setup.name} did not solve {instance.name}")
    return answer, clock / setup.copies, cpu / setup.copies


def compare(all_setups: list[Setup], instance: Path) -> bool:
    """Adds the instance's times to the totals, unless it is unsatisfiable and so not of the paper's kind."""
    expected = None
    for setup in all_setups:
        answer, clock, cpu = solve(setup, instance)
        expected = expected or answer
        if answer != expected:
            sys.exit(f"{instance.name}: {setup.name} answered {answer}, not {expected}")
        if answer[-1] == "s UNSATISFIABLE":
            return False
        setup.clock += clock
        setup.cpu += cpu
    return True


def setups(build: Path, workers: int) -> list[Setup]:
    plain, ranks = str(build / "clausecut"), build / "clausecut-mpi"
    found = [
        Setup("1 thread", [plain]),
        Setup(f"{workers} threads", [plain, "--threads", str(workers)]),
        Setup(f"{workers} separate solves", [plain], copies=workers),
    ]
    if ranks.exists():
        # Open MPI on one machine: look for no network, and do not take exit code 30 for a crash.
        parameters = {
            "pml": "ob1",
            "btl": "self,vader",
            "oob_tcp_if_include": "lo",
            "orte_abort_on_non_zero_status": "0",
        }
        launch = [
            "mpirun",
            "--allow-run-as-root",
            "--use-hwthread-cpus",
            "-n",
            str(workers),
        ]
        for name, value in parameters.items():
            launch += ["--mca", name, value]
        found.append(Setup(f"{workers} ranks", [*launch, str(ranks)]))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path, help="the folder that holds clausecut and clausecut-mpi")
    parser.add_argument(
        "files", type=Path, nargs="*", help="in place of generated instances; unsatisfiable ones do not count"
    )
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--variables", type=int, default=300)
    parser.add_argument("--instances", type=int, default=10)
    arguments = parser.parse_args()
    all_setups = setups(arguments.build.resolve(), arguments.workers)

    with tempfile.TemporaryDirectory() as folder:
        trivial = Path(folder) / "trivial.wcnf"
        trivial.write_text("h 1 0\n")
        for setup in all_setups:
            setup.start_up = min(solve(setup, trivial)[1] for _ in range(3))
        seed = 0
        solved = sum(compare(all_setups, file) for file in arguments.files)
        while not arguments.files and solved < arguments.instances:
            seed += 1
            instance = Path(folder) / f"seed-{seed}.wcnf"
            generate = [
                "generate",
                "--variables",
                str(arguments.variables),
                "--seed",
                str(seed),
            ]
            instance.write_bytes(subprocess.check_output([*all_setups[0].command, *generate]))
            solved += compare(all_setups, instance)

    print("| workers | clock, s | CPU, s | speed-up | start-up of one run, s | speed-up without start-up |")
    print("|---|---|---|---|---|---|")
    net = [setup.clock - solved * setup.start_up for setup in all_setups]
    for setup, own in zip(all_setups, net, strict=True):
        print(
            f"| {setup.name} | {setup.clock:.2f} | {setup.cpu:.2f} | {all_setups[0].clock / setup.clock:.2f} "
            f"| {setup.start_up:.3f} | {net[0] / own:.2f} |"
        )


if __name__ == "__main__":
    main()
