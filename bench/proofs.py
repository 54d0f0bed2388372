#!/usr/bin/env python3
"""Solves instances with and without --proof, and has VeriPB check each proof of an optimum or of infeasibility.

Prints a line for each instance and a table by folder, and exits with 1 if a proof is rejected or shows other bounds
than the answer. FOLDER:N takes every Nth instance. Times are CPU seconds; a short run is the best of three.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from instance import find_instances, unpacked
from tables import markdown
from timing import Timing, time_command

SOLVED = (20, 30)
ANY_ANSWER = (0, 10, *SOLVED)
SHORT_SECONDS = 0.5


@dataclass
class Outcome:
    plain: Timing
    proving: Timing
    megabytes: float
    verdict: str = "open"  # or accepted, capped or rejected
    check_seconds: float = 0


def checkable_copy(program: str, instance: Path, folder: Path) -> Path:
    """The instance as a plain file, converted if --proof asks for that."""
    plain = folder / instance.name.removesuffix(".xz").removesuffix(".gz").removesuffix(".bz2")
    plain.write_bytes(unpacked(instance.read_bytes()))
    pipe = subprocess.PIPE
    with subprocess.Popen([program, "--proof", os.devnull, plain], stdout=pipe, stderr=pipe, text=True) as probe:
        any("; read in " in line for line in probe.stdout or ())
        probe.terminate()
        asked = probe.communicate()[1]
    if not (target := re.search(r"convert --to (\w+)", asked)):
        return plain
    converted = folder / f"converted.{target[1]}"
    subprocess.run([program, "convert", "--to", target[1], "-o", converted, plain], capture_output=True, check=True)
    return converted


def best_run(command: list[str], folder: Path, *, proving: bool) -> tuple[Timing, Path]:
    """The quickest run that solved the instance, if one did, and the folder in which it left its own files."""
    runs: list[tuple[Timing, Path]] = []
    while not runs or (runs[0][0].cpu_seconds < SHORT_SECONDS and len(runs) < 3):
        own = Path(tempfile.mkdtemp(dir=folder))
        proof = ["--proof", str(own / "proof.pbp")] if proving else []
        runs.append((time_command(*command, "--stats", str(own / "stats.json"), *proof, codes=ANY_ANSWER), own))
        bounds = json.loads((own / "stats.json").read_text())
        if bounds["cost"] is not None and bounds["lower_bound"] == bounds["upper_bound"]:
            runs[-1][0].exit_code = SOLVED[-1]  # with no objective, the status is only SATISFIABLE
    return min(runs, key=lambda run: (run[0].exit_code not in SOLVED, run[0].cpu_seconds))


def measure(instance: Path, options: argparse.Namespace) -> Outcome:
    with tempfile.TemporaryDirectory() as name:
        problem = checkable_copy(options.clausecut, instance, Path(name))
        command = [options.clausecut, *options.flags.split(), "--time-limit", str(options.cap), str(problem)]
        plain, _ = best_run(command, Path(name), proving=False)
        proving, files = best_run(command, Path(name), proving=True)
        proof = files / "proof.pbp"
        outcome = Outcome(plain, proving, proof.stat().st_size / 1e6)
        if proving.exit_code in SOLVED:
            cost = json.loads((files / "stats.json").read_text())["cost"]
            outcome.verdict, outcome.check_seconds = check(problem, proof, cost, options.check_cap)
    print(
        f"{outcome.plain.cpu_seconds:7.3f} {outcome.proving.cpu_seconds:7.3f} {outcome.megabytes:8.2f} MB "
        f"{outcome.check_seconds:7.2f} {outcome.verdict:9} {instance.name}",
        flush=True,
    )
    return outcome


def check(problem: Path, proof: Path, cost: int | None, cap: int) -> tuple[str, float]:
    start = time.monotonic()
    try:
        said = subprocess.run(["veripb", problem, proof], capture_output=True, text=True, timeout=cap, check=False)
    except subprocess.TimeoutExpired:
        return "capped", cap
    bound = "INF" if cost is None else cost
    claims = (f"BOUNDS {bound} <= obj <= {bound}", "UNSATISFIABLE" if cost is None else "SATISFIABLE")
    accepted = said.returncode == 0 and any(f"s VERIFIED {claim}\n" in said.stdout for claim in claims)
    if not accepted:
        print(
            f"{problem.name}: the answer's cost is {bound}, and VeriPB says:", said.stdout, said.stderr, file=sys.stderr
        )
    return "accepted" if accepted else "rejected", time.monotonic() - start


def summary_row(name: str, outcomes: list[Outcome]) -> list[str]:
    def spread(values: list[float], form: str) -> str:
        return f"{statistics.median(values):{form}} ({max(values):{form}})" if values else "-"

    proved = [outcome for outcome in outcomes if outcome.verdict != "open"]
    both = [outcome for outcome in proved if outcome.plain.exit_code in SOLVED]
    return [
        name,
        f"{sum(outcome.plain.exit_code in SOLVED for outcome in outcomes)} of {len(outcomes)}",
        str(len(proved)),
        *(str(sum(outcome.verdict == verdict for outcome in proved)) for verdict in ("accepted", "capped", "rejected")),
        spread([outcome.proving.cpu_seconds / outcome.plain.cpu_seconds - 1 for outcome in both], ".0%"),
        spread([outcome.megabytes for outcome in proved], ".1f"),
        spread([outcome.check_seconds for outcome in proved], ".1f"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", metavar="FOLDER[:N]")
    parser.add_argument("--clausecut", default="build/clausecut")
    parser.add_argument("--flags", default="", help="for both runs, as in --flags='--method lcca'")
    parser.add_argument("--cap", type=float, default=10, help="seconds for each solve")
    parser.add_argument("--check-cap", type=int, default=120, help="seconds for each check")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    by_folder = {}
    with ThreadPoolExecutor(options.jobs) as pool:
        for given in options.folders:
            folder, _, every = given.partition(":")
            instances = [Path(folder, name) for name in find_instances(Path(folder))[:: int(every or 1)]]
            by_folder[Path(folder).name] = [pool.submit(measure, instance, options) for instance in instances]
    outcomes = {name: [future.result() for future in futures] for name, futures in by_folder.items()}
    outcomes["all"] = [outcome for some in outcomes.values() for outcome in some]
    header = ["set", "solved", "with proof", "accepted", "capped", "rejected", "overhead", "size (MB)", "check (s)"]
    print(markdown([header, *(summary_row(name, some) for name, some in outcomes.items())]))
    sys.exit(any(outcome.verdict == "rejected" for outcome in outcomes["all"]))


if __name__ == "__main__":
    main()
