#!/bin/bash
# Usage: DBMEND=PROGRAM [UPDATE=1] tests/cli/run-case.sh FOLDER
# Checks and repairs a damaged file, and then repairs the result again. The folder holds:
#
#   damaged.EXT   the input
#   mended.EXT    the bytes that repair must write; absent where it must write nothing
#   flags         more flags for repair; optional
#   expected.txt  the codes, offsets, counts and exit codes of the three runs, without their wording
#   report.txt    their text reports; optional
#
# UPDATE=1 writes the last two anew, and UPDATE=all also mended.EXT, which then needs a review.
# For every case: UPDATE=1 ctest --test-dir BUILD -R cli.case
case=$(readlink -f "$1")
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

as_text() {
    echo "\$ dbmend $*"
    "$DBMEND" "$@" 2>&1 || echo "exit $?"
}

as_json() {
    "$DBMEND" "$@" --report json || echo "$?"
}

three_runs() {
    rm -f "$result" again
    "$1" check "$input"
    "$1" repair "$input" "${options[@]}" -o "$result"
    [[ ! -e $result ]] || "$1" repair "$result" "${options[@]}" -o again
}

compare() {
    [[ -z ${UPDATE:-} ]] || cp "$1" "$case/$1"
    diff -u "$case/$1" "$1" || fail "if that is right, run: UPDATE=1 ctest -R cli.case"
}

cp "$case"/* .
input=$(echo damaged.*)
result=mended.${input#*.}
options=()
[[ ! -f flags ]] || read -ra options <flags

three_runs as_json | jq -rf "$tests/facts.jq" >expected.txt
compare expected.txt
[[ ${UPDATE:-} != all || ! -e $result ]] || cp "$result" "$case"
if [[ -e report.txt ]]; then
    three_runs as_text >report.txt
    compare report.txt
fi
identical "$input" "$case/$input"
if [[ -e $case/$result || -e $result ]]; then
    identical "$result" "$case/$result"
    identical again "$result"
fi
