#!/usr/bin/env bash
# Remakes the memory card of docs/walkthrough.md, and its backup. All the data is made up.
# Usage: remake.sh [FOLDER]     The program is $DBMEND, or else the dbmend on PATH.
set -euo pipefail
export LC_ALL=C

dbmend=$(realpath "$(command -v "${DBMEND:-dbmend}")")
cd "${1:-$(dirname "$0")}"

# readings HOURS prints a table of 96 slots, with one reading for each hour.
readings() {
    local hour warmth
    {
        echo '{"format":"cydb","capacity":96,"origin":1699920000,"duration":3600,"fields":[
            {"name":"temperature","type":"f32"},{"name":"humidity","type":"u8"},
            {"name":"pressure","type":"u32"}]}' | tr -d '\n'
        echo
        for ((hour = 0; hour < $1; hour++)); do
            warmth=$((hour % 24 < 14 ? hour % 24 : 28 - hour % 24))
            printf '{"index":%d,"values":[%d.%d,%d,%d]}\n' "$hour" $((6 + warmth / 2)) \
                $((warmth % 2 * 5)) $((88 - 2 * warmth)) $((101325 - 7 * hour))
        done
    } | "$dbmend" build - -o -
}

readings 52 >backup.cydb
{
    seq 1000 1255 | sed "s|$| ok|"
    readings 90
} >card
truncate -s 8192 card
printf '%s\n' '# For ddrescue --test-mode: the sectors that the card can still read' \
    '0 + 1' '0 3072 +' '3072 512 -' '3584 4608 +' >bad-sectors.map
