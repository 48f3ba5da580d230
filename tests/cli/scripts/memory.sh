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

# A search that passes many large entries holds only the nearest. Every other one lacks its ETX.
{
    printf '\177CDB\0\0\0\0'
    for ending in '\3' X{,,,,,,,,,}; do
        for last in '\3' "$ending"; do
            printf '\1a\0\0\020\0'
            head -c $(((1 << 20) - 1)) /dev/zero | tr '\0' a
            printf '\n%b' "$last"
        done
    done
} >long.cdb
(ulimit -d $((16 << 10)) && run 0 repair long.cdb --max-record 2M --dry-run && says '12 of 22 records intact')

# Each of these files takes 15 MiB to check and more to repair, so they must take turns.
mkdir large
{
    printf '{"format":"nabladb"}\n{"name":"a","type":"utf8","value":"'
    head -c 15M /dev/zero | tr '\0' a
    printf '"}\n'
} | run 0 build - -o large/0.ndb
truncate -s -1 large/0.ndb
for copy in {1..4}; do
    ln large/0.ndb "large/$copy.ndb"
done
ulimit -d $((64 << 10))
run 1 check large -j5
says "5 files (5 damaged)"
same "$(grep -c 'restores it' "$out")" 5
run 0 repair large -j5 --dry-run
says "5 files (5 repaired)"

# A member passes through, whatever its size.
ulimit -d $((24 << 10))
cat bools.dr4{,,,,,,,} | gzip -1 >bools.dr4.gz
run 0 check --archives bools.dr4.gz -j1 --report json
json .size $((18 << 21))
