#!/bin/bash
# check --archives: each kind, one inside another, and the limits.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

mkdir -p data/{etc,vår} in
cp "$valid/host.ndb" data/etc/a.ndb
cp "$lossy" data/vår/b.cdb
echo text >data/notes.txt
members=(etc/a.ndb notes.txt vår/b.cdb)
run 1 check data/vår/b.cdb --report json
findings=$(jq -c .findings "$out")

(
    cd data
    for format in gnu pax v7; do
        tar -cf "../in/$format.tar" --format $format "${members[@]}"
    done
    for format in bin odc newc; do
        printf '%s\n' "${members[@]}" | cpio -o --quiet -H $format >"../in/$format.cpio"
    done
    zip -q ../in/a.zip "${members[@]}"
    zip -q0 - "${members[@]}" | cat >../in/stored-in-a-pipe.zip
)
for packer in gzip xz zstd bzip2; do
    $packer -c <in/gnu.tar >"in/tar-in-$packer"
    { head -c 100 "$lossy" | $packer -c && tail -c +101 "$lossy" | $packer -c; } >two-parts
    run 1 check --archives two-parts --report json
    json '.findings | tojson' "$findings"
done
for archive in in/*; do
    TMPDIR=absent run 1 check --archives "$archive" --report json
    json '.path, .member, .status' "$archive etc/a.ndb valid $archive vår/b.cdb damaged"
    json 'select(.status == "damaged") | .findings | tojson' "$findings"
done
run 1 check --archives in -j1
says "in/a.zip(vår/b.cdb): damaged: repair would give"
says "help: unpack it; then dbmend repair"
says "24 files (12 valid, 12 damaged): 12 errors, 0 warnings; 12 skipped"
mv "$out" alone
run 1 check --archives in -j5
identical "$out" alone
run 1 check --archives in/a.zip --report sarif
json '.runs[0].results[] | .locations[0].physicalLocation.artifactLocation.uri, .properties.member' \
    "in/a.zip vår/b.cdb"
run 1 check --archives - --report json --all < <(cat in/tar-in-xz)
json .status "valid unknown damaged"
run 0 check --archives - "$valid/tools.cdb" --report json < <(cat "$valid/host.ndb")
json '.member, .status' "null valid null valid"

# A member's name is only ever text. Links are skipped, and a hole at a member's end is filled.
mkdir odd
echo '{"format":"cydb","capacity":300000,"fields":[{"name":"a","type":"f64"}]}' | run 0 build - -o dense
cp --sparse=always dense odd/1.cydb
ln odd/1.cydb odd/2.cydb
ln -s 1.cydb odd/3.cydb
gzip <"$valid/tools.cdb" >odd/4.cdb.gz
cp in/a.zip odd/5.zip
cp "$lossy" $'odd/6\e[2J\xff.cdb'
tar -czSPf odd.tgz --sort name --transform 's|^odd|../up|' odd
run 1 check --archives odd.tgz --report json --list-skipped
json '(.member_hex // .member), .status' "../up/1.cydb valid ../up/2.cydb skipped ../up/3.cydb skipped \
../up/4.cdb.gz valid ../up/5.zip/etc/a.ndb valid ../up/5.zip/notes.txt skipped \
../up/5.zip/vår/b.cdb damaged 2e2e2f75702f361b5b324aff2e636462 damaged"
run 1 check --archives odd.tgz
! grep -q $'\e' "$out" || fail "a member's name reached the terminal as it is"
holds .. "err out $(find . ! -type d -printf 'work/%P\n' | sort | paste -sd ' ')"

# What cannot be read is told, and the members after it are still read.
mkdir bad
(cd data && zip -qP secret ../bad/1.zip etc/a.ndb notes.txt && zip -q ../bad/1.zip vår/b.cdb)
head -c -9 odd/4.cdb.gz >bad/2.cdb.gz
: >bad/3.cdb.gz
cp "$valid/host.ndb" bad/4.ndb
tar -cf bad.tar --sort name bad
for path in bad bad.tar; do
    run 2 check --archives $path --report json
    json .status "unreadable unreadable damaged unreadable unreadable valid"
    complains "etc/a.ndb): the member is encrypted"
    complains "the gzip data is cut or damaged: it ends early"
    complains "it is named as an archive, but its start is damaged"
done

cp "$valid/host.ndb" nest
for packer in gzip xz xz zstd zstd bzip2 bzip2 gzip; do
    $packer -c <nest >deeper
    mv deeper nest
done
run 0 check --archives nest
gzip nest
refuses "nested deeper than the limit of 8 layers" check --archives nest.gz
run 1 check --archives in/a.zip --max-members 3
refuses "raise it with --max-members" check --archives in/a.zip --max-members 2
run 1 check --archives in/tar-in-xz --max-expand 10240
refuses "raise it with --max-expand" check --archives in/tar-in-xz --max-expand 10239
truncate -s 1T huge.cydb
tar -cSf huge.tar huge.cydb
refuses "huge.tar(huge.cydb): the archive expands past the limit" check --archives huge.tar
{ printf '070701%088d0100000000000000' 0 && head -c 8M /dev/zero; } | gzip -1 >long-name.cpio.gz
refuses "header is larger than the limit" check --archives long-name.cpio.gz

# libarchive is loaded only for the flag.
mkdir library
: >library/libarchive.so.13
LD_LIBRARY_PATH=library run 0 check "$valid/host.ndb"
LD_LIBRARY_PATH=library refuses "--archives needs libarchive" check --archives "$valid/host.ndb"
