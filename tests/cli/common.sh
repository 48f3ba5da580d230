# shellcheck shell=bash
# What the command-line tests share. Each runs in an empty folder, which is removed at the end.
set -euo pipefail
trap 'echo "$0:$LINENO: a command exited with ${PIPESTATUS[*]}" >&2' ERR
export LC_ALL=C
unset NO_COLOR

tests=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck disable=SC2034 # for the scripts
{
    valid=$tests/valid
    mendable=$tests/cases/nabladb-changed-byte/damaged.ndb # gives valid/host.ndb
    lossy=$tests/cases/cdb-cut-entry/damaged.cdb
}
DBMEND=$(readlink -f "${DBMEND:?set it to the program}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
out=$scratch/out
err=$scratch/err
touch "$out" "$err"
mkdir "$scratch/work"
cd "$scratch/work"

fail() {
    echo "${BASH_SOURCE[-1]}:${BASH_LINENO[-2]}: $*" >&2
    tail -n 20 "$out" "$err" >&2
    exit 1
}

same() {
    [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

# run CODE ARGS... runs the program into $out and $err, and expects that exit code.
run() {
    local code=0
    "$DBMEND" "${@:2}" >"$out" 2>"$err" || code=$?
    ((code == $1)) || fail "dbmend ${*:2} exited with $code, not $1"
}

says() {
    grep -qF -- "$1" "$out" || fail "standard output lacks: $1"
}

complains() {
    grep -qF -- "$1" "$err" || fail "standard error lacks: $1"
}

# refuses MESSAGE ARGS...
refuses() {
    run 2 "${@:2}"
    complains "$1"
}

# json FILTER WANTED compares the filter's results, joined by spaces.
json() {
    same "$(jq -r "$1" "$out" | paste -sd ' ')" "$2"
}

# holds FOLDER WANTED compares the names of all but folders under it, joined by spaces.
holds() {
    same "$(find "$1" ! -type d -printf '%P\n' | sort | paste -sd ' ')" "$2"
}

identical() {
    cmp "$1" "$2" || fail "$1 differs from $2"
}

# doubled FILE N makes the file 2^N times as long.
doubled() {
    local i
    for ((i = 0; i < $2; i++)); do
        cat "$1" "$1" >"$scratch/twice"
        mv "$scratch/twice" "$1"
    done
}

# with_warnings FILE N joins 2^N dr4 documents of 18 bytes. Each has a bool of 7, at its byte 12,
# which is a warning that --strict clears.
with_warnings() {
    printf '\x53\x5e\x79\x00\x00\x01\x08\x00\x06\x01\x00\x02\x07\x00\x00\x00\x00\x00' >"$1"
    doubled "$1" "$2"
}
