#!/bin/bash
# What a walk passes over, and how it says so.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

# Only its name, or --all, gets this file read.
tail -c +10 "$valid/tools.cdb" >headless
mkdir copies others
for name in cdb.db.1 CDB.DB a.cdb.bak b.CDB~ c.cdb.2026-12-01 d.cdb-20261201 'e.cdb.~2~' f.cdb.1.OLD \
    g.cdb.2026-12-01T10:00:00Z 'h.cdb (copy)' i.cdb_backup2 j.cdb.dpkg-old; do
    cp headless "copies/$name"
done
for name in a.cdb.sha256 a.cdb.txt a.cdb2 a.cdbx.1 a.cdb.bakery cdb.dbf mycdb.db ._a.cdb ._cdb.db; do
    cp headless "others/$name"
done
run 1 check copies
says "12 files (12 damaged)"
run 0 check others --strict
says "0 files: 0 errors, 0 warnings; 9 skipped"
run 1 check others --all
says "9 files (9 damaged)"

mkdir tree
cp "$mendable" tree/a.ndb.orig
cp "$valid/host.ndb" tree/b.ndb
ln -s b.ndb tree/c.ndb
cp headless tree/d
run 0 check tree --list-skipped --report json
json .status "skipped valid skipped skipped"
json '.reason // empty' "left by a repair a link, pipe, socket or device neither a known magic nor a known name"
for kind in text brief; do
    run 0 check tree --list-skipped --report $kind
    says "tree/d: skipped: neither a known magic nor a known name"
    says "1 file (1 valid): 0 errors, 0 warnings; 3 skipped"
done
run 0 repair tree --dry-run --list-skipped --report html
says 'tree/d</bdi> <span class="facts">neither a known magic'
run 1 check tree --all --report json
json .path "tree/a.ndb.orig tree/b.ndb tree/d"
"$DBMEND" repair tree --all --in-place -q || true
holds tree "a.ndb.orig b.ndb c.ndb d d.orig"

mkdir packed
tar -cf packed/home.tar headless
gzip <headless >packed/notes.gz
run 0 check packed --strict
says "2 archives or compressed files were not opened; check --archives reads inside"
run 0 check packed --report json
complains "--archives"
run 0 check packed --report html
says "--archives"
run 0 check packed -q
same "$(cat "$out" "$err")" ""
for name in events.dr4.gz cdb.db.1.XZ a.cydb.gz.2 a.ndb.tar.lz4; do
    cp packed/notes.gz "packed/$name"
    run 0 check packed
    run 1 check packed --strict
    complains "packed/$name: a compressed database was passed over"
    rm "packed/$name"
done
