#!/bin/bash
# Reports name what is lost as the user knows it, and agree with dump on every record's state.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

examples=$tests/../../corpus/examples

# overwrite FILE OFFSET COUNT, with bytes that no record holds
overwrite() {
    head -c "$3" /dev/zero | tr '\0' '\356' | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

lost() {
    same "$(sed -n 's/^  lost  *//p' "$out")" "$1"
}

# The ring has wrapped: slots 22 and 23 hold records 22 and 23, and slot 0 holds record 24.
cp "$examples/weather.cydb" ring.cydb
overwrite ring.cydb $((150 + 22 * 33)) 66
overwrite ring.cydb 150 33
run 1 check ring.cydb
lost 'records 22 to 24, 2023-11-14 22:00:00 to 2023-11-15 00:00:00 UTC'
same "$(grep -oP '^  \[[=?]{20}\Kx+(?=[=?]{15}\])' "$out")" xxxxx
run 3 repair ring.cydb --dry-run --report json
json '.records_lost, (.record_states[] | select(.state == "lost") | .from, .count)' "3 12 3"
states=$(jq -r '.record_states[] | "\(range(.from; .from + .count) + 10) \(.state)"' "$out" | paste -sd ' ')
run 1 dump ring.cydb
json 'select(.state) | .index, .state' "$states"
run 1 dump ring.cydb --csv --states
says '23,2023-11-14 23:00:00,lost,,,,'
run 1 check ring.cydb --report html
same "$(grep -c '<rect class="lost" x="480" width="120"' "$out")" 3

# Saved as UTF-16, the same table shows no format, yet its records go by the same numbers.
iconv -f latin1 -t utf-16 ring.cydb >saved.cydb
run 1 check saved.cydb
lost 'records 22 to 24, 2023-11-14 22:00:00 to 2023-11-15 00:00:00 UTC'
says 'help: dbmend repair saved.cydb -o saved.mended.cydb'
run 1 dump saved.cydb
json 'select(.state) | .index, .state' "$states"

# Each entry takes 13 bytes. The damage takes the package list of the eleventh.
{
    echo '{"format":"cdb"}'
    printf '{"command":"%s","packages":["pk"]}\n' c{100..109} '<\u202e' c{111..199}
} | run 0 build - -o list.cdb
overwrite list.cdb $((12 + 10 * 13 + 9)) 4
run 3 repair list.cdb --dry-run
lost '"<\u202e" between entries 9 "c109" and 10 "c111" (13 bytes)'
run 3 repair list.cdb --dry-run --report html
says '<span>"<bdi>&lt;\u202e</bdi>" between entries 9 "<bdi>c109</bdi>"'

# Entry 10 of the input is not entry 10 of the result, so the finding goes without that number.
run 1 check list.cdb
says '  in entry.package of "<\u202e"'
run 1 check list.cdb --report json
json '.findings[0].where' 'entry[10].package'

# Nothing counts the entries under a wiped header, so they are estimated from its bytes.
printf '{"command":"%s","packages":["pk"]}\n' c{100..199} | sed '1i{"format":"cdb"}' | run 0 build - -o whole.cdb
cp whole.cdb wiped.cdb
overwrite wiped.cdb 0 $((12 + 10 * 13))
run 3 repair wiped.cdb --dry-run
says 'salvaged: 89 records intact, 1 doubtful, perhaps 11 lost'
lost 'whatever stood before entry 0 "c110" (142 bytes, room for about 11)'
run 3 repair wiped.cdb --dry-run --report html
says '<b>11?</b> lost'

# What stands in front of a database is set aside, and is no loss.
cat <(echo junk) whole.cdb >late.cdb
run 0 repair late.cdb --dry-run
says 'repaired: all 100 records intact; 5 bytes set aside'

run 1 check "$examples/commands-zeroed-sector.cdb"
lost '"disk-sync" and probably more between entries 36 "disk-info" and 37 "map-convert" (532 bytes, room for about 18)'

# Nothing says how many rows followed a cut, but a NablaDB header says how many bytes did.
run 1 check "$examples/events-cut.dr4"
lost 'at least 1 row after row 10 (26 bytes)'
says 'xxx....]'
head -c 72 "$examples/driver.ndb" >cut.ndb
run 1 check cut.ndb
says 'perhaps 3'
says 'after entry 1 "DeviceDriver" (130 bytes, room for about 3)'
says 'xxxxxxxxxxxxxxxxxxxxxxxxx]'
