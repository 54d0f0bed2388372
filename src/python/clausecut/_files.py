"""What the name of a file asks for."""

import os
from typing import TypeAlias

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_COMPRESSED = (".gz", ".xz", ".lzma", ".bz2", ".zst")


def native_path(path: Path) -> bytes:
    """Return the path as the system takes it."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a path cannot hold a null byte")
    return name


def is_opb(path: Path) -> bool:
    """Say whether the file is to be OPB rather than WCNF."""
    name = os.fsdecode(path)
    stem, suffix = os.path.splitext(name.lower())
    if suffix in _COMPRESSED:
        suffix = os.path.splitext(stem)[1]
    if suffix not in (".wcnf", ".opb"):
        raise ValueError(f"{name}: the name must end in .wcnf or .opb, and then perhaps in {', '.join(_COMPRESSED)}")
    return suffix == ".opb"
