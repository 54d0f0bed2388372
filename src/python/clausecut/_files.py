"""What the name of a file asks for."""

import importlib
import os
from collections.abc import Callable
from typing import TypeAlias

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

# A Python can be built without some of these modules, so each is imported when it is needed.
_COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}


def format_of(path: Path) -> tuple[bool, Callable[[bytes], bytes]]:
    """Return whether the file is OPB rather than WCNF, and what compresses it."""
    name = os.fsdecode(path)
    stem, suffix = os.path.splitext(name.lower())
    compress: Callable[[bytes], bytes] = bytes
    if suffix in _COMPRESSORS:
        compress = importlib.import_module(_COMPRESSORS[suffix]).compress
        suffix = os.path.splitext(stem)[1]
    if suffix not in (".wcnf", ".opb"):
        raise ValueError(f"{name}: the name must end in .wcnf or .opb, and then perhaps in {', '.join(_COMPRESSORS)}")
    return suffix == ".opb", compress
