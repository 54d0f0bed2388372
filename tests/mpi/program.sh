#!/bin/sh
# clausecut-mpi answers as clausecut does. Usage: program.sh CLAUSECUT CLAUSECUT_MPI LAUNCHER...
set -u
plain=$1 parallel=$2
shift 2
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# expect CODE COMMAND...
expect() {
  code=$1
  shift
  "$@" >"$folder/out" 2>"$folder/err"
  found=$?
  [ "$found" = "$code" ] && return
  echo "exit code $found, not $code, from: $*"
  cat "$folder/out" "$folder/err"
  exit 1
}
answer() { grep '^o ' "$folder/out" | tail -n 1; grep '^s ' "$folder/out"; }

"$plain" generate --variables 150 --satisfiable --seed 1 >"$folder/easy.wcnf"
expect 30 "$plain" "$folder/easy.wcnf"
answer >"$folder/expected"
expect 30 "$@" "$parallel" "$folder/easy.wcnf"
answer | diff "$folder/expected" - || exit 1

"$plain" generate --variables 2000 --ratio 3.5 --seed 1 >"$folder/hard.wcnf"
expect 10 "$@" "$parallel" --time-limit 1.5 --solution "$folder/best" "$folder/hard.wcnf"
"$plain" verify "$folder/hard.wcnf" "$folder/best" || exit 1

expect 1 "$@" "$parallel" "$folder/missing.wcnf"
grep -q missing.wcnf "$folder/err"
