#!/bin/bash
# A million findings, fixes and edits fit under a cap on memory that a list of them would not.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

# Each copy of the row has a bool of 7, which is a warning that --strict clears.
printf '\x53\x5e\x79\x00\x00\x01\x08\x00\x06\x01\x00\x02\x07\x00\x00\x00\x00\x00' >bools.dr4
doubled bools.dr4 20

# count KEY ARGS... counts a key in the JSON report, which has one line of some hundred MB.
count() {
    (ulimit -d $((32 << 10)) && "$DBMEND" "${@:2}" --report json --max-findings 0) |
        tr '{' '\n' | grep -c "\"$1\":"
}

same "$(count severity check bools.dr4)" $((1 << 20))
same "$(count remove repair bools.dr4 --strict -o mended.dr4)" $((1 << 20))
run 0 check mended.dr4 --strict
