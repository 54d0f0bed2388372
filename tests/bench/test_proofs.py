"""bench/proofs.py, with stand-ins for the solver and the checker."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "bench" / "proofs.py"

# Each run with --proof and --stats takes the next of its endings: an exit code, and the lower bound in its proof.
SOLVER = """
import pathlib, sys
files = {flag: pathlib.Path(name) for flag, name in zip(sys.argv, sys.argv[1:])}
if "--stats" not in files:
    sys.exit(0)
files["--stats"].write_text('{"cost": 7, "lower_bound": 5, "upper_bound": 7}')
if "--proof" not in files:
    sys.exit(30)
endings = pathlib.Path(__file__).with_name("endings")
code, lower, *rest = endings.read_text().split()
endings.write_text(" ".join([*rest, code, lower]))
files["--proof"].write_text(f"s VERIFIED BOUNDS {lower} <= obj <= 7\\n")
sys.exit(int(code))
"""
CHECKER = "import sys; print(open(sys.argv[2]).read())"


@pytest.mark.parametrize(
    ("endings", "verdict"),
    [
        ("30 7 30 7 10 5", "accepted"),
        ("10 5 30 7 10 5", "accepted"),
        ("10 5", "open"),
        ("30 5", "rejected"),
    ],
)
def test_a_proof_is_checked_against_the_answer_of_its_own_run(tmp_path, endings, verdict):
    for name, source in {"solver": SOLVER, "veripb": CHECKER}.items():
        (tmp_path / name).write_text(f"#!{sys.executable}\n{source}")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "endings").write_text(endings)
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / "one.wcnf").write_text("h 1 0\n7 -1 0\n")
    done = subprocess.run(
        [sys.executable, SCRIPT, "--clausecut", tmp_path / "solver", tmp_path / "set"],
        env={**os.environ, "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.stdout.splitlines()[0].split()[-2:] == [verdict, "one.wcnf"]
    assert done.returncode == (verdict == "rejected")
    assert ("BOUNDS 5 <= obj <= 7" in done.stderr) == (verdict == "rejected")
