"""Each Python block in the documentation runs, and prints what its `# prints TEXT` comments say.

The blocks of the tutorial build on each other. The others stand alone.
"""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/extending.md"])
def test_examples(page: str, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert blocks
    tutorial: dict[str, object] = {}
    for block in blocks:
        exec(compile(block, page, "exec"), tutorial if page == "docs/extending.md" else {})
        printed = capsys.readouterr().out.splitlines()
        if expected := re.findall(r"# prints (.*)", block):
            assert printed == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "roster",
            "These rules cannot all hold:\n  Wednesday needs two nurses\n  Ada is on leave on Wednesday\n"
            "  Cleo is on leave on Wednesday\n  Dev is on leave on Wednesday\n"
            "Giving up: Dev is on leave on Wednesday\nWishes not met: 0\n",
        ),
        (
            "auction",
            "Revenue 55, with 0 items unsold\n  18 for desk\n  12 for chair and lamp\n  25 for rug and shelf\n",
        ),
        ("salesman", "A tour of 40 cities, of length 5909:"),
        ("from_rc2", "7 [1, 2, 4]\n11 [2, 3, 4]\n13 [1, 3, 4]\n"),
    ],
)
def test_example_programs(name: str, expected: str, capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert capsys.readouterr().out.startswith(expected)
