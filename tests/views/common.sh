# shellcheck shell=bash
# Starts a test in a scratch folder, with `dbmend` as a command.
set -euo pipefail
trap 'echo "$0:$LINENO: a command exited with ${PIPESTATUS[*]}" >&2' ERR
export LC_ALL=C.UTF-8

# shellcheck disable=SC2034 # for the tests
readonly examples=$DBMEND_SOURCE_DIR/corpus/examples frozen=$DBMEND_SOURCE_DIR/tests/views/frozen
scratch=$(mktemp -d)
trap remove_scratch EXIT
cd "$scratch"

remove_scratch() {
    rm -rf "$scratch"
}

dbmend() {
    "$DBMEND" "$@"
}

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# expect WHAT EXPECTED FOUND
expect() {
    [[ $2 == "$3" ]] || fail "$1" "expected: $2" "   found: $3"
}

# exits STATUS COMMAND...
exits() {
    local status=0
    "${@:2}" || status=$?
    expect "the exit code of ${*:2}" "$1" "$status"
}
