#!/bin/bash
# --mapfile, with maps that GNU ddrescue wrote and maps that people did.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

command -v ddrescue >/dev/null || exit 77

# rescue FILE IMAGE OFFSET copies the file, but for the sector at that offset.
rescue() {
    printf '0 + 1\n0 %d +\n%d 512 -\n%d 1000000 +\n' "$3" "$3" $(($3 + 512)) >bad-sectors
    ddrescue -q --test-mode=bad-sectors "$1" "$2" "$2.map"
}

unread() {
    json '.findings[] | select(.code == "file.unread") | .offset, .length' "$1"
}

{
    "$DBMEND" dump "$tests/../../corpus/examples/weather.cydb" | jq -c 'select(.format) | .capacity = 100 | del(.ring)'
    printf '{"index":%d,"values":[1.5,70,101325,true]}\n' {0..99}
} | run 0 build - -o table.cydb

rescue table.cydb a.cydb 1024
run 1 check a.cydb --mapfile a.cydb.map --report json
unread "1024 512"
run 1 check a.cydb --mapfile a.cydb.map
says "dbmend repair a.cydb --mapfile a.cydb.map -o a.mended.cydb"
run 1 check - --mapfile <(cat a.cydb.map) --report json < <(cat a.cydb)
unread "1024 512"
# Slots of 33 bytes follow a header of 150, so the last that is hit is number 41.
run 3 repair a.cydb --mapfile a.cydb.map -o mended.cydb --report json
json '.record_states[] | select(.state == "lost") | .from + .count' 42
refuses "is the map, which is never" repair a.cydb --mapfile a.cydb.map -o a.cydb.map --force

# A find gets the part of the map that is its own.
{ head -c 3000 /dev/zero && cat table.cydb "$valid/host.ndb"; } >card
rescue card card.img 4096
run 3 carve card.img --mapfile card.img.map -o found --report json
json '.status, .mapfile' "damaged found/000000003000.cydb.map valid null"
unread "1096 512"
run 1 check found/000000003000.cydb --mapfile found/000000003000.cydb.map --report json
unread "1096 512"
same "$(ddrescuelog -b 8 -l- found/000000003000.cydb.map | sed -n '1p;$p' | xargs)" "137 200"
run 3 carve card.img --mapfile card.img.map --dry-run --report brief
says "carve it; then dbmend repair 000000003000.cydb --mapfile 000000003000.cydb.map -o"

# A map beside a file is not passed over in silence.
for command in check 'repair --dry-run'; do
    for path in found found/000000003000.cydb a.cydb; do
        # shellcheck disable=SC2086 # a command and its flag
        "$DBMEND" $command $path >"$out" 2>"$err" || true
        same "$(grep -c '\.cydb: warning: the .map file beside it marks' "$err")" 1
    done
done

cp card.img.map found/000000006450.ndb.map
cp card.img.map kept.map
refuses "is the image's map" carve card.img --mapfile found/000000006450.ndb.map -o found --force
identical found/000000006450.ndb.map kept.map
rm found/000000006450.ndb.map

# Once a later pass has read the sector, the find's map says so too.
ddrescue -q --retry-passes=1 card card.img card.img.map
run 0 carve card.img --mapfile card.img.map -o found --force
run 0 check found/000000003000.cydb --mapfile found/000000003000.cydb.map
run 0 check found
same "$(cat "$err")" ""

printf '0 + 1\n0 3072 -\n3072 %d +\n' $(($(wc -c <card) - 3072)) >start.map
run 1 carve card --mapfile start.map --dry-run --format cydb
says "may start in the bytes that the map marks as unread"

# A map that is larger than its file counts towards the limit.
{
    printf '0 + 1\n0 1000 +\n'
    for ((at = 1000; at < 1400; at += 2)); do printf '%d 1 -\n%d 1 +\n' $at $((at + 1)); done
    echo 1400 2050 +
} >fine.map
refuses "--max-output" carve table.cydb --mapfile fine.map -o fine --max-output 10K

# With very many unread stretches, check does not work out the repair.
{ cat table.cydb && head -c 140000 /dev/zero; } >padded.cydb
{
    printf '0 + 1\n0 3450 +\n'
    seq 3450 143449 | awk '{ print $1, 1, $1 % 2 ? "+" : "-" }'
} >finer.map
run 1 check padded.cydb --mapfile finer.map
says "--dry-run tells what can be recovered"

# ddrescue leaves out a last sector that it cannot read.
rescue table.cydb short.cydb 3072
same "$(wc -c <short.cydb)" 3072
run 3 repair short.cydb --mapfile short.cydb.map -o whole.cydb

# reads MAP RANGES
reads() {
    printf '%b' "$1" >map
    run 1 check table.cydb --mapfile map --report json
    unread "$2"
}

reads '0x400 ?\n0 1024 +\n1024 2426 ?' "1024 2426"
reads '# Rescue Logfile. Created by GNU ddrescue\n0 512 +\n512 512 -\n1024 2426 +\n' "512 512"
reads '\xef\xbb\xbf  0\tF 12 # now\r\n\r\n0 0X200 +\r\n01000 8 * #\r\n520 8 /\r\n528 2922 +\r\n' "512 16"
reads '0 + 1\n512 2938 +\n3450 0x7FFFFFFFFFFF0000 ?\n' "0 512"
reads '0 + 1\n0 3000 +\n' "3000 450"
complains "map: line 2: warning: the map ends after 3000 of the input's 3450 bytes"
printf '0 + 1\n0 3450 +\n' >map
run 0 check table.cydb --mapfile map

# rejects MAP MESSAGE
rejects() {
    printf '%b' "$1" >map
    refuses "map: $2" check table.cydb --mapfile map
}

rejects '' "line 1: the map ends before its first block"
rejects '#\n0 3450 +\n' "line 2: expected the status line"
rejects '0 x 1\n' "line 1: the status must be one of ?*/-+FG, not 'x'"
rejects '0 + 0x1\n' "line 1: the pass must be a number"
rejects '0 + 1\n0 3450\n' "line 2: expected a position, a size and a status"
rejects '0 + 1\n0 3450 +#\n' "line 2: the status must be one of"
rejects '0 + 1\n0 3450 F\n' "line 2: the status must be one of"
rejects '0 + 1\n0 -5 +\n' "line 2: the size must be a number"
rejects '0 + 1\n0 09 +\n' "line 2: the size must be a number"
rejects '0 + 1\n0 99999999999999999999 -\n' "line 2: the size is larger than any file"
rejects '0 + 1\n9 0x7FFFFFFFFFFFFFFF -\n' "line 2: the block ends past the end of any file"
rejects '0 + 1\n0 512 +\n500 12 -\n' "line 3: the block starts at 0x1F4, but the one before ends at 0x200"
rejects '0 + 1\n0 512 +\n600 12 -\n' "line 3: the block starts at 0x258"
rejects '0 + 1\n0 \e[2J +\n' "line 2: the size must be a number such as 0x200 or 512, not '\\x1b[2J'"
rejects '0 + 1\n0 512 -\n512 3000 +\n' "line 3: it marks the bytes up to 3512 as read, but the input has only 3450"
refuses "line 3" repair table.cydb --mapfile map -o never.cydb
refuses "line 3" carve table.cydb --mapfile map -o never
[[ ! -e never.cydb && ! -e never ]] || fail "something was written"
refuses "line 1: it is no text" check table.cydb --mapfile table.cydb
refuses "absent: No such file" check table.cydb --mapfile absent
refuses "--mapfile describes one file" check . --mapfile a.cydb.map
