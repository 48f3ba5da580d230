#!/bin/bash
# --fill-from: which copy lent what, and that none is written to.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

original=$tests/../../corpus/examples/commands.cdb

# wiped FILE OFFSET... is the original with 200 zeros at each offset.
wiped() {
    local offset
    cp "$original" "$1"
    for offset in "${@:2}"; do
        dd if=/dev/zero of="$1" bs=200 count=1 seek="$offset" oflag=seek_bytes conv=notrunc status=none
    done
}

wiped a.cdb 500 2000
wiped first.cdb 2000
wiped '<second>.cdb' 500
cp "$valid/host.ndb" other.ndb
copies=(--fill-from first.cdb --fill-from other.ndb --fill-from '<second>.cdb')

run 3 repair a.cdb --dry-run
says "--fill-from COPY may bring back"
run 3 repair a.cdb "${copies[@]}" -o mended.cdb --report json
identical mended.cdb "$original"
json '.copies[] | .path, .fixes' "first.cdb 1 other.ndb 0 <second>.cdb 1"
json '[.fixes[] | select(.copy)] | sort_by(.offset)[].copy' "first.cdb <second>.cdb"
json '.record_states[].state' "borrowed borrowed"
json '.records_borrowed == ([.record_states[].count] | add)' true
borrowed=$(jq .records_borrowed "$out")

for kind in text brief; do
    run 3 repair a.cdb "${copies[@]}" --dry-run --report $kind
    says "$((101 - borrowed)) of 101 records intact, $borrowed borrowed"
    says "first.cdb lent bytes in 1 place; other.ndb lent nothing (it has another format); <second>.cdb lent bytes in 1 place"
done
run 3 repair a.cdb "${copies[@]}" --dry-run --report html
says "<b>$borrowed</b> borrowed"
says "from &lt;second&gt;.cdb"
says "other.ndb lent nothing"
run 3 repair a.cdb "${copies[@]}" --dry-run --report sarif
json '[.runs[0].results[].properties.copy // empty] | sort[]' "<second>.cdb first.cdb"
says "other.ndb lent nothing"
run 1 repair a.cdb "${copies[@]}" --safe -o never.cdb
run 3 repair a.cdb --fill-from <(cat "$original") -o piped.cdb
identical piped.cdb "$original"

# idle COPY REASON
idle() {
    run 3 repair a.cdb --fill-from "$1" --dry-run --report json
    json '.copies[] | .fixes, .reason' "0 $2"
}

gzip <"$original" >packed
run 0 dump "$original"
cp "$out" dumped
cp a.cdb alike.cdb
touch empty
idle packed "it is compressed or an archive, so unpack it first"
idle dumped "it is a dump, so build a database from it first"
idle empty "it is empty"
idle ./a.cdb "it is the input itself"
idle alike.cdb "it lacks what was lost, or does not match the records around that"
run 3 repair a.cdb --fill-from "$original" --fill-from alike.cdb --dry-run --report json
json '.copies[] | .fixes, .reason' "2 null 0 null"

mkdir -p data/x backup/x
cp a.cdb data/x
cp a.cdb data/alone.cdb
cp "$original" backup/x/a.cdb
run 3 repair data --fill-from backup -o out --report json
json '.copies[] | .path, .fixes, .missing' "backup/alone.cdb 0 true backup/x/a.cdb 2 false"
identical out/x/a.cdb "$original"

# What is wrong in a folder of copies hinders only a file that needs its copy.
mkdir -p mixed odd/a.cdb
cp a.cdb other.ndb mixed
echo notes >mixed/notes
ln -s other.ndb odd/other.ndb
ln -s notes odd/notes
run 3 repair mixed --fill-from odd --dry-run --report json
json '.status, .copies[0].missing' "salvaged true unchanged false"
rmdir odd/a.cdb
ln -s a.cdb odd/a.cdb
refuses "mixed/a.cdb: odd/a.cdb: Too many levels" repair mixed --fill-from odd --dry-run
refuses "the copy of only one file" repair mixed --fill-from <(cat "$original") --dry-run

before=$(cksum first.cdb backup/x/a.cdb)
ln -s first.cdb link.cdb
ln first.cdb twin.cdb
for output in first.cdb link.cdb twin.cdb; do
    refuses "is a copy of --fill-from" repair a.cdb --fill-from first.cdb -o $output --force
done
refuses "is a copy of --fill-from" repair first.cdb --fill-from link.cdb --in-place
refuses "is a copy of --fill-from" repair data --fill-from data --in-place
refuses "folder of copies" repair data --fill-from backup -o backup --force
refuses "folder of copies" repair data --fill-from backup -o backup/new/deeper
refuses "could overwrite this copy" repair data --fill-from backup/x/a.cdb -o backup --force
same "$(cksum first.cdb backup/x/a.cdb)" "$before"
holds backup x/a.cdb
holds data "alone.cdb x/a.cdb"

# A link makes a file anywhere the copy of b.cdb, and the run comes to a.cdb first.
mkdir -p pair/sub links results
cp a.cdb pair/a.cdb
cp a.cdb pair/sub/b.cdb
cp first.cdb results/a.cdb
printf '%s\n' a.cdb sub/b.cdb >list
mkdir links/sub
ln -s ../../results/a.cdb links/sub/b.cdb
for mode in -j1 -j2 --dry-run; do
    refuses "results/a.cdb is a copy of --fill-from" repair pair --fill-from links -o results --force $mode
    identical results/a.cdb first.cdb
done
holds results "a.cdb sub/b.cdb"
(cd pair && refuses "results/a.cdb is a copy" repair --files-from <(cat ../list) -o ../results --force \
    --fill-from ../backup --fill-from ../links --report json && json .path "a.cdb sub/b.cdb")
identical results/a.cdb first.cdb

ln -sf ../../pair/a.cdb links/sub/b.cdb
refuses "pair/a.cdb is a copy of --fill-from" repair pair --fill-from links --in-place
identical pair/a.cdb a.cdb

# Nor is a copy replaced as another name of a file that was repaired.
ln pair/a.cdb pair/twin.cdb
ln -sf ../../pair/twin.cdb links/sub/b.cdb
refuses "pair/twin.cdb is a copy of --fill-from" repair pair --fill-from links --in-place
identical pair/twin.cdb a.cdb
rm pair/twin.cdb

# The link may be a folder's. One that no input's path goes through makes no copy.
rm -r links/sub
mkdir results/old
cp first.cdb results/old/b.cdb
ln -s ../results/old links/sub
mkdir pair/old
cp "$original" pair/old/b.cdb
refuses "results/old/b.cdb is a copy" repair pair --fill-from links -o results --force
identical results/old/b.cdb first.cdb
mv links/sub links/unused
run 0 repair pair --fill-from links -o results --force
identical results/old/b.cdb "$original"

refuses "absent: No such file" repair a.cdb --fill-from absent --dry-run
refuses "cannot be standard input" repair a.cdb --fill-from - --dry-run
refuses "at most 8 times" repair a.cdb "${copies[@]}" "${copies[@]}" "${copies[@]}" --dry-run
