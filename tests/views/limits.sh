#!/bin/bash
# build refuses an endless line, and says so when memory runs out. Either way it writes nothing.
source "$(dirname "$0")/common.sh"

readonly HEADER='{"format":"nabladb"}'

# capped KIB: builds standard input with that much memory.
capped() (
    ulimit -d "$1"
    dbmend build - -o out 2>told
)

exits 2 capped $((512 << 10)) < <(echo "$HEADER" && cat /dev/zero)
expect 'an endless line' '-:2: error: the line is longer than the limit of 128 MiB' "$(head -n 1 told)"

# The line fits, but not the parser's copies of it.
printf '%s\n{"name":"a","type":"utf8","value":"%08000000d"}\n' "$HEADER" 0 >long.jsonl
exits 2 capped $((20 << 10)) <long.jsonl
expect 'too little memory' 'dbmend: -: out of memory' "$(<told)"
[[ ! -e out ]] || fail 'something was written'

capped $((100 << 10)) <long.jsonl
dbmend dump out | tail -n 1 | cmp - <(tail -n 1 long.jsonl)
