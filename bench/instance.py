"""Well-formed WCNF and CNF files, read without the solver under test so that its answers are checked independently."""

import bz2
import gzip
import lzma
from dataclasses import dataclass, field
from pathlib import Path

SUFFIXES = tuple(kind + packing for kind in (".wcnf", ".cnf") for packing in ("", ".gz", ".xz", ".bz2"))


@dataclass
class Instance:
    variables: int = 0
    hard: list[list[int]] = field(default_factory=list)
    soft: list[tuple[int, list[int]]] = field(default_factory=list)

    def cost(self, true_literals: set[int]) -> int | None:
        """None if a hard clause is falsified."""
        if any(true_literals.isdisjoint(clause) for clause in self.hard):
            return None
        return sum(weight for weight, clause in self.soft if true_literals.isdisjoint(clause))

    def text(self, old_dialect: bool) -> str:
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


def read_instance(path: Path) -> Instance:
    try:
        return parse(unpacked(path.read_bytes()).decode("utf-8-sig", errors="replace"))
    except (ValueError, IndexError, EOFError, OSError, lzma.LZMAError) as error:
        raise ValueError(f"{path}: not clean WCNF with integer weights ({error}); try 'clausecut convert'") from error


def find_instances(folder: Path) -> list[str]:
    """Paths relative to `folder`, sorted."""
    found = (path for path in folder.rglob("*") if path.name.endswith(SUFFIXES) and path.is_file())
    return sorted(str(path.relative_to(folder)) for path in found)
