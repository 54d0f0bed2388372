#!/bin/sh
# try_package.sh WHEEL|SDIST|URL: installs the Python package into a fresh environment outside the checkout, solves
# compressed files from the command and from Python, and checks that it needs only libraries that manylinux allows.
# Give a file by its absolute path. PYTHON names the interpreter.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
"${PYTHON:-python3}" -m venv venv
venv/bin/pip install --quiet --disable-pip-version-check "$1"

venv/bin/python - <<'SCRIPT'
import bz2, gzip, lzma, subprocess, sys
from pathlib import Path

import clausecut

text = b"h 1 2 0\n3 -1 0\n4 -2 0\n"
# A zstd frame with one block that is stored as it is.
zstd = b"\x28\xb5\x2f\xfd\x20" + bytes([len(text)]) + (len(text) << 3 | 1).to_bytes(3, "little") + text
for contents in (gzip.compress(text), lzma.compress(text), bz2.compress(text), zstd):
    Path("problem").write_bytes(contents)
    assert clausecut.solve("problem").cost == 3
    for command in (["venv/bin/clausecut"], [sys.executable, "-m", "clausecut"]):
        done = subprocess.run([*command, "problem"], capture_output=True, text=True)
        assert done.returncode == 30 and "o 3\n" in done.stdout, done
SCRIPT

# What auditwheel has put into the wheel does not count. It then also moves the command, and leaves a script.
programs=$(find venv -type f \( -name clausecut -o -name '_core*.so' \) -size +100k)
libraries=$(ldd $programs)
needed=$(echo "$libraries" | awk '/=>/ && !/clausecut\.libs/ { print $1 }' | sort -u)
echo "Needs:" $needed
! echo "$needed" | grep -Ev '^lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so'
