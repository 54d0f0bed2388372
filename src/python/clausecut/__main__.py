"""`python -m clausecut` is the command, for where the environment's scripts are not on the PATH."""

import os
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path


def _places() -> Iterator[Path]:
    package = Path(__file__).parent
    yield package.parent / "bin" / "clausecut"  # pip install --target
    if (package.parent.parent / "CMakeCache.txt").is_file():
        yield package.parent.parent / "clausecut"
    for distribution in metadata.distributions(name="clausecut"):
        yield from (Path(file.locate()) for file in distribution.files or () if file.parts[-2:] == ("bin", "clausecut"))


def main() -> None:
    """Become the command, so that signals and the exit code are its own."""
    for place in _places():
        if place.is_file():
            os.execv(place, ["clausecut", *sys.argv[1:]])
    sys.exit("clausecut: the command was not installed with this package")


if __name__ == "__main__":
    main()
