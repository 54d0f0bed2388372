"""These need build/clausecut and the packages in bench/requirements.txt."""

import csv
import json
import lzma
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import compare
import study
from contestant import PEERS, Execution, parse_contestant
from instance import parse
from results import Journal, Run, cross_check, judge
from tables import time_ratio

ROOT = Path(__file__).resolve().parents[2]
CLAUSECUT = ROOT / "build" / "clausecut"
# The optimum is 4: 3 for the model 10, and 1 for the empty clause.
SMALL = "h 1 2 0\nh 1 -1 0\n3 -1 0\n5 -2 0\n2 1 2 0\n1 0\n"
BLANK = Run("set", "instance", "solver", cap=10)


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / "a.wcnf").write_text(SMALL)
    (tmp_path / "set" / "b.wcnf.xz").write_bytes(lzma.compress(b"p wcnf 1 3 9\n9 1 0\n9 -1 0\n1 1 0\n"))
    return tmp_path / "set"


def benchmark(folder: Path, *arguments: str) -> tuple[int, list[dict[str, str]]]:
    table = folder.parent / "out" / "runs.csv"
    table.unlink(missing_ok=True)
    code = compare.main([str(folder), "--out", str(table.parent), *arguments])
    return code, list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []


@pytest.mark.parametrize(
    ("output", "seconds", "verdict"),
    [
        ("o 4\ns OPTIMUM FOUND\nv 10\n", 1, "optimum"),
        ("o 4\ns OPTIMUM FOUND\nv 1\nv -2 0\n", 1, "optimum"),
        ("o 4\ns OPTIMUM FOUND\nv 10\n", 11, "open"),
        ("o 6\ns SATISFIABLE\nv 01\n", 1, "open"),
        ("s UNKNOWN\n", 1, "open"),
        ("", 11, "open"),
        ("", 1, "failed"),
        ("o 3\ns OPTIMUM FOUND\nv 10\n", 1, "wrong"),
        ("o 3\ns OPTIMUM FOUND\nv 00\n", 1, "wrong"),
        ("o 1\ns OPTIMUM FOUND\nv 1 -1 -2\n", 1, "wrong"),
        ("s UNKNOWN\ns UNSATISFIABLE\n", 1, "wrong"),
    ],
)
def test_an_answer_is_judged_by_its_model(output: str, seconds: float, verdict: str) -> None:
    assert judge(BLANK, Execution(output, "", 0, seconds, {}), parse(SMALL)).verdict == verdict


def test_a_better_model_refutes_other_claims() -> None:
    claims = [
        replace(BLANK, verdict="optimum", cost=6),
        replace(BLANK, verdict="unsatisfiable"),
        replace(BLANK, lower_bound=5),
    ]
    assert [run.verdict for run in cross_check([*claims, replace(BLANK, cost=4)], {})] == ["wrong"] * 3 + ["open"]
    assert cross_check(claims[:1], {("set", "instance"): 4})[0].verdict == "wrong"
    assert cross_check(claims[:1], {("set", "other"): 4})[0].verdict == "optimum"


def test_a_capped_run_makes_a_ratio_a_bound() -> None:
    solved = replace(BLANK, verdict="optimum", cpu_seconds=2)
    ratios = [time_ratio([pair], ".1f") for pair in ((solved, solved), (BLANK, solved), (solved, BLANK))]
    assert ratios == ["1.0", "> 5.0", "< 0.2"]


def test_the_journal_survives_a_cut_and_knows_what_is_stale(tmp_path: Path) -> None:
    path = tmp_path / "runs.jsonl"
    Journal(path).add(BLANK)
    path.write_text(path.read_text() + '{"set": "cut o')
    Journal(path).add(replace(BLANK, solver="quick", verdict="optimum", cpu_seconds=2))
    journal = Journal(path)
    assert journal.recall(BLANK) == BLANK
    assert not any(journal.recall(run) for run in (replace(BLANK, cap=20), replace(BLANK, digest="new")))
    recalled = [journal.recall(replace(BLANK, solver="quick", cap=cap)) for cap in (1, 20)]
    assert [run and run.verdict for run in recalled] == ["open", "optimum"]


@pytest.mark.parametrize("peer", PEERS)
def test_each_peer_agrees(folder: Path, peer: str) -> None:
    if missing := parse_contestant(peer, "").missing():
        pytest.skip(f"needs {missing}")
    code, rows = benchmark(folder, "--solver", peer)
    if "licen" in rows[0]["note"].lower():
        pytest.skip(rows[0]["note"])
    assert (code, [(row["verdict"], row["cost"]) for row in rows]) == (0, [("optimum", "4"), ("unsatisfiable", "")])


def test_runs_are_interleaved_sampled_and_resumed(folder: Path) -> None:
    arguments = ("--solver", "auto", "--solver", "bare=--without lp", "--solver", "core", "--sample", "set/core=1")
    assert benchmark(folder, *arguments, "--budget", "0") == (3, [])
    code, rows = benchmark(folder, *arguments)
    assert (code, [row["solver"] for row in rows]) == (0, ["auto", "bare", "core", "auto", "bare"])
    assert len((folder.parent / "out" / "runs.jsonl").read_text().splitlines()) == 5
    assert (folder.parent / "out" / "cactus-set.png").read_bytes().startswith(b"\x89PNG")


def test_liars_loops_and_crashes_are_told_apart(folder: Path) -> None:
    scripts = {"liar": "print('s UNSATISFIABLE')", "loop": "while True: pass", "crash": "exit('no luck')"}
    solvers = [f'--solver={name}={sys.executable} -c "{script}"' for name, script in scripts.items()]
    (folder / "OPTIMA.tsv").write_text("file\tcost\na.wcnf\t4\n")
    code, rows = benchmark(folder, *solvers, "--cap", "1", "--sample", "1")
    assert (code, [row["verdict"] for row in rows], rows[2]["note"]) == (1, ["wrong", "open", "failed"], "no luck")


def test_bad_usage_gets_a_message(folder: Path, capsys: pytest.CaptureFixture[str]) -> None:
    assert benchmark(folder, "--solver", "oracle")[0] == benchmark(folder / "nothing", "--solver", "auto")[0] == 2
    (folder / "a.wcnf").write_text("h 1")
    assert benchmark(folder, "--solver", "auto")[0] == 2
    errors = capsys.readouterr().err
    assert all(cause in errors for cause in ("'oracle'", "nothing: no folder", "a.wcnf: not clean"))


def test_the_report_stands_alone_and_names_stay_text(tmp_path: Path) -> None:
    folder, out = tmp_path / "<b>$x^$&", tmp_path / "out"
    folder.mkdir()
    subprocess.run([CLAUSECUT, "generate", "--variables=30", "--satisfiable", "-o", folder / "<i>.wcnf"], check=True)
    arguments = ["--count-nodes=1", "--solver=rc2=--method core", "--solver=gurobi=--method milp", f"--out={out}"]
    assert study.main([str(folder), *arguments]) == 0
    page = (out / "report.html").read_text()
    assert page.count("<svg") == 9
    assert "Cactus plot of &lt;b&gt;$x^$&amp;" in page
    assert "&lt;i&gt;.wcnf" in page
    assert not any(text in page for text in ("<b>", "<i>", "<script", " src=", 'href="http', "no data"))


def test_the_quick_study_makes_its_own_instances(tmp_path: Path) -> None:
    assert study.main(["--quick", f"--out={tmp_path}", "--sample=0", "--sample=auto=1", "--count-nodes=0"]) == 0
    runs = [json.loads(line) for line in (tmp_path / "runs.jsonl").read_text().splitlines()]
    assert [run["set"].split("-")[1] for run in runs] == ["w10", "w1", "w25"]


@pytest.mark.parametrize("target", ["lp", "mps"])
@pytest.mark.parametrize(
    ("text", "optimum"),
    [(SMALL + "-2.5 -1 2 0\n", 1.5), ("", 0), ((ROOT / "data" / "knapsack.opb").read_text(), -15), ("h 0", None)],
)
def test_a_milp_solver_finds_the_optimum_of_a_converted_problem(
    tmp_path: Path, target: str, text: str, optimum: float | None
) -> None:
    highspy, path = pytest.importorskip("highspy"), tmp_path / f"program.{target}"
    command = [str(CLAUSECUT), "convert", "--to", target, "--with-cuts", "lcca", "-o", str(path), "-"]
    subprocess.run(command, input=text, text=True, check=True)
    solver = highspy.Highs()
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if optimum is None:
        assert solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    else:
        assert solver.getObjectiveValue() == pytest.approx(optimum)
