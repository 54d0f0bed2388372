"""These need build/clausecut and the packages in bench/requirements.txt."""

import json
from pathlib import Path

import pytest

import root_gap
from instance import parse_opb

pytest.importorskip("highspy")

# The LP has x1 = 1 and x2 = 1/2 at a cost of 2, and the clauses imply the cut "not x1", which costs 12.
GAP = "h -1 2 3 0\nh -1 2 -3 0\nh -1 -2 3 0\nh -1 -2 -3 0\n10 1 0\n2 0\n"
NO_GAP = "h 1 2 0\n3 -1 0\n5 -2 0\n"


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    for family, text in (("gap", GAP), ("none", NO_GAP)):
        (tmp_path / "set" / family).mkdir(parents=True)
        (tmp_path / "set" / family / "a.wcnf").write_text(text)
    return tmp_path / "set"


def table_of(folder: Path, *arguments: str) -> tuple[int, dict[str, list[str]]]:
    out = folder.parent / "out"
    code = root_gap.main([str(folder), f"--out={out}", *arguments])
    rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in (out / "families.md").read_text().splitlines())
    return code, {name: [*cells[:6], *cells[7:]] for name, *cells in rows}


def test_the_lp_value_includes_the_constant() -> None:
    problem = parse_opb("min: +4 ~x1 +4 ~x2 +3 x3 +3 ~x3 ;\n-2 x1 -2 x2 >= -3 ;\n")
    assert root_gap.lp_value(problem, 60) == pytest.approx(5)


def test_each_family_gets_its_gap_and_its_solves(folder: Path) -> None:
    code, table = table_of(folder, "--cut-seconds=60")
    assert code == 0
    assert table["set/gap"] == ["1", "0", "1", "1", "1.0", "100% on 1", "1, 1"]
    assert table["set/none"] == ["1", "0", "0", "-", "-", "-", "-"]
    assert table["all of set"] == ["2", "0", "1", "1", "1.0", "100% on 1", "1, 1"]
    root = json.loads((folder.parent / "out" / "roots.jsonl").read_text().splitlines()[0])
    assert (root["lp_before"], root["lp_after"], root["best_cost"]) == (pytest.approx(2), pytest.approx(12), 12)


def test_roots_are_measured_again_only_under_other_flags(folder: Path) -> None:
    journal = folder.parent / "out" / "roots.jsonl"
    assert table_of(folder) == table_of(folder)
    assert len(journal.read_text().splitlines()) == 2
    assert table_of(folder, "--max-cuts=0")[1]["set/gap"][2] == "0"
    assert len(journal.read_text().splitlines()) == 4


def test_an_optimum_above_a_known_cost_is_wrong(folder: Path) -> None:
    (folder / "OPTIMA.tsv").write_text("file\tcost\ngap/a.wcnf\t11\n")
    assert table_of(folder)[0] == 1
