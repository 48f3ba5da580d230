#!/bin/bash
# Findings, fixes and edits pass through a cap on memory that a list of them would break.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

with_warnings bools.dr4 18

# count TEXT ARGS... counts a text in the report, which has some ten MB.
count() {
    (ulimit -d $((16 << 10)) && "$DBMEND" "${@:2}" --max-findings 0) | tr '{' '\n' | grep -cF "$1"
}

same "$(count ': warning: ' check bools.dr4)" $((1 << 18))
same "$(count '"remove":' repair bools.dr4 --strict -o mended.dr4 --report json)" $((1 << 18))
TMPDIR=absent refuses "cannot use a temporary file" repair bools.dr4 --strict -o never.dr4
holds . "bools.dr4 mended.dr4"
run 0 check mended.dr4 --strict
