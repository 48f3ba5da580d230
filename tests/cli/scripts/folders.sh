#!/bin/bash
# Walks, lists of paths, and the order of reports.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

mkdir -p tree/{b,a/deep}
cp "$valid/host.ndb" tree/b/no-extension
cp "$valid/tools.cdb" "tree/a/deep/with space.cdb"
cp "$mendable" tree/a/z.ndb
cp "$mendable" tree/a/z.ndb.orig
cp "$mendable" tree/a/z.ndb.orig.12
: >tree/c.dr4
echo text >tree/notes.txt
ln -s .. tree/a/loop
ln -s z.ndb tree/a/link.ndb
mkfifo tree/pipe.ndb

run 1 check tree/ --report json
json .path "tree/a/deep/with space.cdb tree/a/z.ndb tree/b/no-extension tree/c.dr4"
json .status "valid damaged valid unknown"
run 1 check tree
says "4 files (2 valid, 1 damaged, 1 unknown): 2 errors, 0 warnings; 6 skipped ("
same "$(grep -E '^(cdb|nabladb|file)\b' "$out" | tr -s ' ' | paste -sd ,)" \
    "cdb 1 0,nabladb 1 1,file.empty error 1 1,nabladb.crc-mismatch error 1 1"

mkdir odd
cp "$valid/host.ndb" $'odd/\xff\n.ndb'
ln -s self odd/self
# Only root may make a device, and not in every container.
mknod odd/zero.ndb c 1 5 2>/dev/null || mkfifo odd/zero.ndb
run 0 repair odd -o copy
says "1 file (1 unchanged); 2 skipped ("
identical $'copy/\xff\n.ndb' "$valid/host.ndb"
refuses "odd/self: Too many levels of symbolic links" check odd/self

run 1 check tree/notes.txt tree/a/link.ndb --report json
json .status "unknown damaged"
refuses "/dev/zero: not a regular file" check /dev/zero
refuses "a pipe that no program writes to" check tree/pipe.ndb

printf '\xef\xbb\xbftree/b\r\n\r\ntree/gone\r\ntree/pipe.ndb\r\ntree/a/z.ndb' >list
run 2 check --files-from list --report json
json .status "valid unreadable unreadable damaged"
find tree -name '*.cdb' -print0 >list
run 0 check --files-from - -0 --report json <list
json .path "tree/a/deep/with space.cdb"
refuses "give -0" check --files-from list
refuses "absent: No such file or directory" check --files-from absent
# From a file: the refusal comes before the end, and would kill a pipe's writer.
head -c 5000 /dev/zero | tr '\0' a >list
refuses "longer than any path" check --files-from - <list
run 0 check --files-from /dev/null
says "0 files"

# A list as Windows saves it. A name that holds a backslash stands for itself.
mkdir 'dépôt 1'
cp "$valid/host.ndb" 'dépôt 1/a.ndb'
cp "$valid/host.ndb" 'dépôt 1/b.ndb'
cp "$valid/host.ndb" 'dépôt 1\b.ndb'
for encoding in utf-8 utf-16 windows-1252; do
    printf '%s\r\n' '".\dépôt 1\a.ndb" ' '  ' 'dépôt 1/a.ndb' | iconv -f utf-8 -t $encoding >list
    run 0 check --files-from list --report json
    json .path "./dépôt 1/a.ndb dépôt 1/a.ndb"
done
run 0 check --files-from - --report json <<<'dépôt 1\b.ndb'
json .path 'dépôt 1\b.ndb'
rm -r dépôt*

deepest=nest$(printf '/d%.0s' {1..255})
mkdir -p "$deepest/d"
cp "$valid/host.ndb" "$deepest"
cp "$valid/host.ndb" nest/z.ndb
refuses "limit of 256 levels" check nest
says "(2 valid, 1 unreadable)"

# The first file is slow, so the other threads run ahead of it.
mkdir many
cp "$valid/rows.dr4" many/0.dr4
doubled many/0.dr4 13
tee many/{100..199}.ndb <"$mendable" >/dev/null
tee many/{100..199}.cdb <"$lossy" >/dev/null
tee many/{100..199}.cydb <"$valid/load.cydb" >/dev/null
for command in "1 check" "1 check --report json" "3 repair --dry-run"; do
    read -ra words <<<"$command"
    run "${words[@]}" many -j 1
    mv "$out" alone
    run "${words[@]}" many -j 7
    identical "$out" alone
done
says "301 files (101 unchanged, 100 repaired, 100 salvaged)"
