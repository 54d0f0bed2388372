"""Runs the program that CLAUSECUT names, as a user would."""

import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
PROGRAM = os.environ.get("CLAUSECUT", str(ROOT / "build" / "clausecut"))
COVER = DATA / "vertex-cover.wcnf"
# Only so that a hang fails the test.
PATIENCE_SECONDS = 120


@dataclass
class Answer:
    code: int
    out: str
    err: str

    def lines(self, tag: str) -> list[str]:
        return re.findall(rf"^{tag} (.*)$", self.out, re.M)

    @property
    def cost(self) -> str:
        return self.lines("o")[-1]


def run(*arguments: object, stdin: str | bytes = b"", **options: Any) -> Answer:
    data = stdin.encode() if isinstance(stdin, str) else stdin
    command = [PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, input=data, capture_output=True, timeout=PATIENCE_SECONDS, **options)
    return Answer(done.returncode, done.stdout.decode(), done.stderr.decode())


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def assert_optimum(self, answer: Answer, cost: object) -> None:
        self.assertEqual((answer.code, answer.lines("s"), answer.err), (30, ["OPTIMUM FOUND"], ""))
        self.assertEqual(answer.cost, str(cost))

    def assert_error(self, answer: Answer, cause: str) -> None:
        self.assertEqual((answer.code, answer.lines("s")), (1, []))
        self.assertIn(cause, answer.err)
