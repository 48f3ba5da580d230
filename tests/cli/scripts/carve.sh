#!/bin/bash
# What carve writes, reports and refuses.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

# place FILE OFFSET
place() {
    dd if="$1" of=disk.img bs=64K seek="$2" oflag=seek_bytes conv=notrunc status=none
}

truncate -s 100000 disk.img
run 1 carve disk.img -o found
says "found 0 databases"
says "turn it into a raw one first"
truncate -s 1M blank.img
run 1 check blank.img
says "dbmend carve blank.img --dry-run lists"
run 1 repair blank.img --dry-run
says "dbmend carve blank.img --dry-run lists"
rm blank.img
place "$valid/tools.cdb" 1001
place "$valid/host.ndb" 20000
place "$valid/load.cydb" 40000
place "$valid/rows.dr4" 60003
cp disk.img before.img
names="000000001001.cdb 000000020000.ndb 000000040000.cydb 000000060003.dr4"

run 0 carve disk.img --dry-run --report json
json '.offset, .output' "1001 null 20000 null 40000 null 60003 null"
run 0 carve disk.img --dry-run -o found
says "disk.img(000000020000.ndb): valid: NablaDB"
holds . "before.img disk.img"

run 0 carve disk.img -o found --report json
json 'select(.format == "dr4") | .path, .status, .output, .next' \
    "disk.img valid found/000000060003.dr4 dbmend dump found/000000060003.dr4"
holds found "$names"
identical found/000000001001.cdb "$valid/tools.cdb"
identical found/000000020000.ndb "$valid/host.ndb"
identical found/000000040000.cydb "$valid/load.cydb"
identical found/000000060003.dr4 "$valid/rows.dr4"
run 0 carve disk.img --dry-run --format cydb --report json
json .offset 40000

refuses "found/000000001001.cdb exists already; --force" carve disk.img -o found
says "found 4 databases (4 failed)"
refuses "exists already" carve disk.img -o found --dry-run --report sarif
json '.runs[0].invocations[0].executionSuccessful' false
run 0 carve disk.img -o found --force
ln -f disk.img found/000000020000.ndb
refuses "is a link or the image itself" carve disk.img -o found --force
identical disk.img before.img
refuses "-o DIR or --dry-run" carve disk.img
refuses "not a folder" carve disk.img -o before.img
refuses "-o needs a folder" carve disk.img -o -
refuses "neither a regular file nor a block device" carve <(cat disk.img) --dry-run

refuses "raise it with --max-output" carve disk.img -o few --max-output 8K
complains "the scan stopped near offset"
holds few "000000001001.cdb 000000020000.ndb"

# Each kind of report has the state and the next step.
place "$mendable" 20000
next="dbmend repair 'a b/000000020000.ndb' -o 'a b/000000020000.mended.ndb'"
for kind in text brief json sarif html; do
    run 3 carve disk.img -o 'a b' --force --report $kind
    says damaged
    if [[ $kind == html ]]; then says "${next//\'/\&#39;}"; else says "$next"; fi
done
run 3 carve disk.img --dry-run --report sarif
# shellcheck disable=SC2016 # jq's own variable
json '.runs[0] | .tool.driver.rules as $rules | .results[] | select(.properties.status)
    | $rules[.ruleIndex].id, .properties.status' \
    "dbmend.carved valid dbmend.carved damaged dbmend.carved valid dbmend.carved valid"

# What only its owner may read stays so.
chmod 600 disk.img
run 3 carve disk.img -o private
same "$(stat -c %a private/000000001001.cdb)" 600

# Reading the holes of this image would take minutes.
rm disk.img
place "$valid/tools.cdb" $((1 << 40))
truncate -s 2T disk.img
(ulimit -t 20 && run 0 carve disk.img -o far)
identical far/1099511627776.cdb "$valid/tools.cdb"

# Nor are they read inside a find: here a table whose capacity claims 2^24 slots of 9 bytes.
rm disk.img
{
    echo '{"format":"cydb","capacity":50,"record_size":9,"bitmap_size":1,"fields":[{"name":"a","type":"f64"}]}'
    printf '{"values":[%d.5]}\n' {1..20}
} | run 0 build - -o disk.img
printf '\0\0\0\1' | dd of=disk.img bs=1 seek=16 conv=notrunc status=none
truncate -s 1G disk.img
[[ -r /proc/$$/io ]] || exit 0

# By this shell and its children.
bytes_read() {
    sed -n 's/^rchar: //p' /proc/$$/io
}

before=$(bytes_read)
run 0 carve disk.img -o claimed --report json
json '.records, .size > 9 * 16777216' "20 true"
(($(bytes_read) - before < 64 << 20)) || fail "the hole was read"
