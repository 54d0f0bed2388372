"""Well-formed WCNF, CNF and OPB files, read without the solver under test, to check its answers independently."""

import bz2
import gzip
import lzma
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from program import Program, parse_mps

SUFFIXES = tuple(kind + packing for kind in (".wcnf", ".cnf", ".opb", ".mps") for packing in ("", ".gz", ".xz", ".bz2"))


@dataclass
class Row:
    """The coefficients of the true literals add up to at least `bound`, or to exactly that in an equation."""

    coefficients: list[int]
    literals: list[int]
    bound: int
    equation: bool = False

    def holds(self, true_literals: set[int]) -> bool:
        terms = zip(self.coefficients, self.literals, strict=True)
        total = sum(coefficient for coefficient, literal in terms if literal in true_literals)
        return total == self.bound if self.equation else total >= self.bound


@dataclass
class Instance:
    variables: int = 0
    hard: list[list[int]] = field(default_factory=list)
    soft: list[tuple[int, list[int]]] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # The file, if it is in OPB. The terms of its objective are soft unit clauses.
    opb: str | None = None
    # In place of all that, if it is in MPS.
    program: Program | None = None

    def cost(self, true_literals: set[int]) -> int | None:
        """None if a hard clause or a row is violated."""
        if any(true_literals.isdisjoint(clause) for clause in self.hard):
            return None
        if not all(row.holds(true_literals) for row in self.rows):
            return None
        return sum(weight for weight, clause in self.soft if true_literals.isdisjoint(clause))

    @property
    def suffix(self) -> str:
        return ".mps" if self.program is not None else ".wcnf" if self.opb is None else ".opb"

    def text(self, old_dialect: bool) -> str:
        if self.program is not None:
            return self.program.text
        if self.opb is not None:
            return self.opb
        top = 1 + sum(abs(weight) for weight, _ in self.soft)
        lines = [f"p wcnf {self.variables} {len(self.hard) + len(self.soft)} {top}"] if old_dialect else []
        weighted = [(top if old_dialect else "h", clause) for clause in self.hard]
        lines += [" ".join(map(str, (weight, *clause, 0))) for weight, clause in (*weighted, *self.soft)]
        return "\n".join(lines) + "\n"


def unpacked(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        return gzip.decompress(data)
    if data.startswith(b"\xfd7zXZ"):
        return lzma.decompress(data)
    return bz2.decompress(data) if data.startswith(b"BZh") else data


def parse(text: str) -> Instance:
    instance, words, weighted, top = Instance(), [], True, None
    for line in text.replace("\r", "\n").split("\n"):
        fields = line.split()
        if not fields or fields[0].startswith("c"):
            continue
        if fields[0] == "%":
            break
        if fields[0] == "p":
            weighted, instance.variables = fields[1] == "wcnf", int(fields[2])
            top = int(fields[4]) if len(fields) > 4 else None
        else:
            words += fields
    at = 0
    while at < len(words):
        weight = words[at] if weighted else "1"
        end = words.index("0", at + weighted)
        clause, at = list(map(int, words[at + weighted : end])), end + 1
        instance.variables = max(instance.variables, max(map(abs, clause), default=0))
        if weight == "h" or (top is not None and int(weight) >= top):
            instance.hard.append(clause)
        else:
            instance.soft.append((int(weight), clause))
    return instance


@cache
def opb_literal(word: str) -> int:
    if not re.fullmatch(r"~?x0*[1-9]\d*", word):
        raise ValueError(f"'{word}' is not a literal")
    return int(word.replace("~", "-").replace("x", ""))


def opb_terms(text: str) -> tuple[list[int], list[int]]:
    """The coefficients and the literals."""
    words = text.replace("*", " ").split()
    if len(words) % 2:
        raise ValueError("a term is not one coefficient and one literal")
    return list(map(int, words[::2])), list(map(opb_literal, words[1::2]))


def parse_opb(text: str) -> Instance:
    declared = re.match(r"\*\s*#variable=\s*(\d+)", text)
    instance = Instance(int(declared[1]) if declared else 0, opb=text)
    *statements, rest = " ".join(line for line in text.splitlines() if not line.lstrip().startswith("*")).split(";")
    if rest.strip():
        raise ValueError("the last ';' is missing")
    for statement in map(str.strip, statements):
        if statement.startswith("min:"):
            coefficients, literals = opb_terms(statement.removeprefix("min:"))
            instance.soft += [(weight, [-literal]) for weight, literal in zip(coefficients, literals, strict=True)]
        else:
            left, _, bound = statement.rpartition("=")
            coefficients, literals = opb_terms(left[:-1] if left.endswith(("<", ">")) else left)
            if left.endswith("<"):
                instance.rows.append(Row([-coefficient for coefficient in coefficients], literals, -int(bound)))
            else:
                instance.rows.append(Row(coefficients, literals, int(bound), equation=not left.endswith(">")))
        instance.variables = max(instance.variables, max(map(abs, literals), default=0))
    return instance


def read_instance(path: Path) -> Instance:
    if ".mps" in path.suffixes[-2:]:
        try:
            return Instance(program=parse_mps(unpacked(path.read_bytes()).decode(errors="replace")))
        except (ValueError, LookupError, EOFError, OSError, lzma.LZMAError) as error:
            raise ValueError(f"{path}: not clean MPS that minimises ({error})") from error
    name, reader = ("linear OPB", parse_opb) if ".opb" in path.suffixes[-2:] else ("WCNF", parse)
    try:
        return reader(unpacked(path.read_bytes()).decode("utf-8-sig", errors="replace"))
    except (ValueError, IndexError, EOFError, OSError, lzma.LZMAError) as error:
        hint = "; try 'clausecut convert'" if reader is parse else ""
        raise ValueError(f"{path}: not clean {name} with integer weights ({error}){hint}") from error


def find_instances(folder: Path) -> list[str]:
    """Paths relative to `folder`, sorted."""
    found = (path for path in folder.rglob("*") if path.name.endswith(SUFFIXES) and path.is_file())
    return sorted(str(path.relative_to(folder)) for path in found)
