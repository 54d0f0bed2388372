"""These need build/clausecut and the packages in .ci/requirements.txt, and those marked so the peers too."""

import csv
import gzip
import json
import lzma
import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import bounds
import compare
import kinds
import study
from contestant import PEERS, Execution, parse_contestant
from instance import parse, parse_opb, read_instance
from program import parse_mps
from results import Journal, Run, Verdict, cross_check, grouped, judge
from tables import as_csv, markdown, ratio_interval, summary_table, time_ratio, times_table

ROOT = Path(__file__).resolve().parents[2]
CLAUSECUT = ROOT / "build" / "clausecut"
# The optimum is 4: 3 for the model 10, and 1 for the empty clause.
SMALL = "h 1 2 0\nh 1 -1 0\n3 -1 0\n5 -2 0\n2 1 2 0\n1 0\n"
# The models are 101 at a cost of -1 and 011 at 3. Each row alone rules out a cheaper assignment.
LINEAR = """* #variable= 3 #constraint= 3
min: -4 x1 -3 ~x3 +3 x3 ;
+1 x1 +1 x2 = 1 ;
* A comment; with a semicolon.
+2 ~x3 +1 ~x3
+1 x1 <= 3;
+1 x3 +2 ~x2 >=1 ;
"""
# The optimum is -9, at x = 1 and y = 2.
PROGRAM = """NAME
ROWS
 N cost
 L room
 G apart
COLUMNS
 m 'MARKER' 'INTORG'
 x cost -3 room 2
 x apart 1
 y cost -3.5 room 2
 y apart -1
 m 'MARKER' 'INTEND'
RHS
 b room 6.5 apart -2
 b cost -1
RANGES
 r apart 2
BOUNDS
 UP b x 5
 UP b y 5
ENDATA
"""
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


@pytest.mark.parametrize(
    ("model", "cost"),
    [("x1 -x2 x3", -1), ("-x1 x2\nv x3", 3), ("x1 x2 x3", None), ("x3", None), ("x1", None), ("x2", None)],
)
def test_an_opb_model_is_checked_against_each_relation(model: str, cost: int | None) -> None:
    run = judge(BLANK, Execution(f"s OPTIMUM FOUND\nv {model}\n", "", 0, 1, {}), parse_opb(LINEAR))
    assert (run.verdict, run.cost) == ("wrong" if cost is None else "optimum", cost)


def test_rows_are_checked_beyond_the_precision_of_a_double() -> None:
    instance = parse_opb(f"+{2**62} x1 +1 x2 >= {2**62 + 1} ;")
    assert (instance.cost({1, -2}), instance.cost({1, 2})) == (None, 0)


@pytest.mark.parametrize(
    ("x", "y", "cost"), [(1, 2, -9), (0, 3, None), (2, 1, None), (2, 2, None), (0.5, 2, None), (-1, 0, None)]
)
def test_an_mps_solution_is_checked_against_rows_ranges_and_columns(x: float, y: float, cost: int | None) -> None:
    assert parse_mps(PROGRAM).cost({"x": Fraction(x), "y": Fraction(y)}) == cost


@pytest.mark.parametrize(
    "solver", ["auto", *(pytest.param(peer, marks=pytest.mark.peers) for peer in ("highs", "scip", "cpsat"))]
)
def test_each_solver_of_integer_programs_agrees(tmp_path: Path, solver: str) -> None:
    (folder := tmp_path / "set").mkdir()
    (folder / "a.mps").write_text(PROGRAM)
    code, rows = benchmark(folder, "--solver", solver)
    assert (code, [(row["verdict"], float(row["cost"])) for row in rows]) == (0, [("optimum", -9)])


def test_any_model_settles_a_problem_without_an_objective() -> None:
    assert judge(BLANK, Execution("s SATISFIABLE\nv x1\n", "", 0, 1, {}), parse_opb("+1 x1 >= 1 ;")).solved


@pytest.mark.parametrize(
    "text", ["+1 x1 x2 >= 1 ;", "+1 x1 >= 1", "+1 x1 > 0 ;", "+1 y1 >= 1 ;", "+1 x0 >= 1 ;", "max: +1 x1 ;", "1 x1 ;"]
)
def test_what_is_not_linear_opb_is_refused(tmp_path: Path, text: str) -> None:
    (tmp_path / "bad.opb").write_text(text)
    with pytest.raises(ValueError, match="bad.opb: not clean linear OPB"):
        read_instance(tmp_path / "bad.opb")


def test_the_best_peer_has_the_fastest_right_answer_to_each_instance() -> None:
    def run(solver: str, instance: str, verdict: Verdict, seconds: float, cost: int | None = 1) -> Run:
        return Run("set", instance, solver, 10, solver, verdict=verdict, cost=cost, cpu_seconds=seconds)

    runs = [run("auto", "a", "optimum", 0.5), run("scip", "a", "optimum", 2), run("exact", "a", "optimum", 3)]
    runs += [run("scip", "b", "wrong", 1), run("exact", "b", "optimum", 4)]
    runs += [run("scip", "c", "open", 10, None), run("exact", "c", "open", 10, 7)]
    assert times_table("set", grouped(runs)["set"]) == [
        ["set", "auto", "scip", "exact", "best peer"],
        ["a", "0.500", "2.000", "3.000", "2.000"],
        ["b", "", "wrong", "4.000", "4.000"],
        ["c", "", "no solution", "cost 7", "cost 7"],
    ]
    rows = {row[1]: row[3:9] for row in summary_table(runs)}
    assert rows["scip"] == ["1 of 3", "1", "1", "0", "2.00", "22.00"]
    assert rows["best peer"] == ["2 of 3", "0", "0", "0", "6.00", "16.00"]


def test_solutions_are_scored_against_the_best_known_cost() -> None:
    costs = {"a": 19, "b": None, "c": 3}
    runs = [replace(BLANK, set="set", instance=name, cost=cost) for name, cost in costs.items()]
    runs.append(replace(BLANK, set="set", instance="proved", verdict="optimum", cost=1))
    assert summary_table(cross_check(runs, {("set", "a"): 9, ("set", "b"): 1}))[1][-1] == "0.500"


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


def test_an_interval_narrows_with_more_instances() -> None:
    one, three = (replace(BLANK, verdict="optimum", cpu_seconds=seconds) for seconds in (1, 3))
    pairs = [(one, one), (three, one)]
    assert ratio_interval(pairs, ".1f") == "1.0 to 3.0"
    assert ratio_interval(pairs * 50, ".1f") == "1.8 to 2.2"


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


@pytest.mark.peers
@pytest.mark.parametrize("peer", PEERS)
def test_each_peer_agrees(folder: Path, peer: str) -> None:
    assert parse_contestant(peer, "").missing() is None
    code, rows = benchmark(folder, "--solver", peer)
    if "licen" in rows[0]["note"].lower():
        pytest.skip(rows[0]["note"])
    assert (code, [(row["verdict"], row["cost"]) for row in rows]) == (0, [("optimum", "4"), ("unsatisfiable", "")])


@pytest.mark.peers
@pytest.mark.parametrize("solver", ["auto", "highs", "cpsat", "gurobi", "scip", "exact"])
def test_each_solver_of_linear_constraints_agrees(tmp_path: Path, solver: str) -> None:
    assert parse_contestant(solver, str(CLAUSECUT)).missing() is None
    (folder := tmp_path / "set").mkdir()
    (folder / "a.opb.gz").write_bytes(gzip.compress(LINEAR.encode()))
    (folder / "b.opb").write_text("+2 x1 +2 x2 = 3 ;")
    code, rows = benchmark(folder, "--solver", solver)
    if "licen" in rows[0]["note"].lower():
        pytest.skip(rows[0]["note"])
    assert (code, [(row["verdict"], row["cost"]) for row in rows]) == (0, [("optimum", "-1"), ("unsatisfiable", "")])


@pytest.mark.peers
@pytest.mark.parametrize("peer", ["cpsat", "scip", "exact"])
def test_a_peer_gives_its_best_solution_at_the_cap(tmp_path: Path, peer: str) -> None:
    assert parse_contestant(peer, "").missing() is None
    (folder := tmp_path / "set").mkdir()
    model = kinds.Model()
    kinds.knapsack(model, Random(1), items=100, bits=10, rows=20, correlated=True)
    model.write(folder / "hard.opb")
    _, (row,) = benchmark(folder, "--solver", peer, "--cap", "0.5")
    assert row["verdict"] == "open"
    assert int(row["cost"]) <= 0
    assert 0.4 < float(row["cpu_seconds"]) < 2


def test_two_jobs_run_at_once(folder: Path) -> None:
    # Each end of a named pipe waits for the other.
    os.mkfifo(pipe := folder / "pipe")
    solvers = [
        f"--solver={name}=timeout 20 sh -c ': {arrow} {pipe}; echo s UNKNOWN'"
        for name, arrow in (("reader", "<"), ("writer", ">"))
    ]
    code, rows = benchmark(folder, *solvers, "--jobs", "2", "--sample", "1")
    assert (code, [row["verdict"] for row in rows]) == (0, ["open", "open"])


def test_runs_are_interleaved_sampled_and_resumed(folder: Path) -> None:
    arguments = ("--solver", "auto", "--solver", "bare=--without lp", "--solver", "core", "--sample", "set/core=1")
    assert benchmark(folder, *arguments, "--budget", "0") == (3, [])
    code, rows = benchmark(folder, *arguments)
    assert (code, [row["solver"] for row in rows]) == (0, ["auto", "bare", "core", "auto", "bare"])
    assert len((folder.parent / "out" / "runs.jsonl").read_text().splitlines()) == 5
    assert (folder.parent / "out" / "cactus-set.png").read_bytes().startswith(b"\x89PNG")
    assert (folder.parent / "out" / "cactus-set.svg").read_text().startswith("<svg")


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
    assert page.count("<svg") == len(list(out.glob("*.svg"))) == 9
    assert "Cactus plot of &lt;b&gt;$x^$&amp;" in page
    assert "&lt;i&gt;.wcnf" in page
    assert not any(text in page for text in ("<b>", "<i>", "<script", " src=", 'href="http', "no data"))


def test_the_quick_study_makes_its_own_instances(tmp_path: Path) -> None:
    assert study.main(["--quick", f"--out={tmp_path}", "--sample=0", "--sample=auto=1", "--count-nodes=0"]) == 0
    runs = [json.loads(line) for line in (tmp_path / "runs.jsonl").read_text().splitlines()]
    assert [run["set"].split("-")[1] for run in runs] == ["w10", "w1", "w25"]


def test_the_bounds_of_a_solve_meet_in_their_figure(tmp_path: Path) -> None:
    command = [str(CLAUSECUT), str(ROOT / "data" / "knapsack.opb")]
    series = bounds.follow(command)
    assert series[bounds.SOLUTION][-1] == series[bounds.BOUND][-1]
    assert series[bounds.BOUND][-1].y == -15
    bounds.main([str(tmp_path / "bounds.svg"), *command])
    assert bounds.BOUND in (tmp_path / "bounds.svg").read_text()


@pytest.mark.parametrize("target", ["lp", "mps"])
@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (SMALL + "-2.5 -1 2 0\n", 1.5),
        ("c nothing\n", 0),
        ((ROOT / "data" / "knapsack.opb").read_text(), -15),
        ("h 0", None),
    ],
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


def test_a_file_name_stays_text_in_every_table() -> None:
    assert [as_csv(cell) for cell in ("=1+1.wcnf", "-a.wcnf", "@x", "-3", -3)] == [
        "'=1+1.wcnf",
        "'-a.wcnf",
        "'@x",
        "-3",
        -3,
    ]
    assert markdown([["*a*_[b]|<c>_d.wcnf", "g_3"]]).startswith(r"| \*a\*\_\[b\]\|\<c>\_d.wcnf | g_3 |")
