#!/bin/bash
# What the text report says when there is too much to list or to count.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

with_warnings bools.dr4 7
run 0 check bools.dr4
says "findings not listed: 28 (--max-findings 0 lists all)"
says "1 file: 0 errors, 128 warnings"

# The loss at the end is listed, however many mends come before it.
head -c 11 bools.dr4 | cat bools.dr4 - >cut.dr4
run 3 repair cut.dr4 --strict --dry-run
same "$(grep -c ': fix: ' "$out")" 10
says "cut.dr4:0x908-0x90a: loss: "
says "fixes that lose and guess nothing, not listed: 118 ("
run 3 repair cut.dr4 --strict --dry-run --max-findings 0
same "$(grep -c ': fix: ' "$out")" 128

# Each entry takes 13 bytes, so the zeros wipe 40 of them.
{
    echo '{"format":"cdb"}'
    printf '{"command":"c%s","packages":["pk"]}\n' {100..999}
} | run 0 build - -o list.cdb
dd if=/dev/zero of=list.cdb bs=1 seek=1000 count=520 conv=notrunc status=none
run 3 repair list.cdb --dry-run
says "list.cdb:0x3e8-0x5ef: loss: "

# However short the lists are asked to be, each of 30 losses is in every report.
run 0 build - -o list.cdb --force < <(echo '{"format":"cdb"}'; printf '{"command":"c%s","packages":["pk"]}\n' {100..999})
for entry in {10..880..30}; do
    dd if=/dev/zero of=list.cdb bs=1 seek=$((12 + 13 * entry)) count=26 conv=notrunc status=none
done
run 3 repair list.cdb --dry-run --max-findings 1
same "$(grep -c ': loss: ' "$out")" 30
run 3 repair list.cdb --dry-run --max-findings 1 --report html
same "$(grep -c '^<li><b class="loss">' "$out")" 30
run 3 repair list.cdb --dry-run --max-findings 1 --report sarif
json '[.runs[0].results[] | select(.kind == "informational")] | length' 30
