#!/bin/bash
# What repair writes, and what it refuses to touch.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

cp "$mendable" a.ndb
chmod 640 a.ndb
run 0 repair a.ndb -o b.ndb
identical b.ndb "$valid/host.ndb"
same "$(stat -c %a b.ndb)" 640

echo precious >b.ndb
refuses "b.ndb exists already; --force overwrites it" repair a.ndb -o b.ndb
refuses "exists already" repair a.ndb -o b.ndb --dry-run
same "$(<b.ndb)" precious
run 0 repair a.ndb -o b.ndb --force
identical b.ndb "$valid/host.ndb"

ln a.ndb hard
ln -s a.ndb soft
for name in a.ndb ./a.ndb hard soft; do
    refuses "is the input itself" repair a.ndb -o $name --force
done
refuses "is the reference" repair a.ndb --reference b.ndb -o b.ndb --force
mkfifo pipe
refuses "not a regular file" repair a.ndb -o pipe --force
refuses "No such file or directory" repair a.ndb -o absent/b.ndb
run 0 repair a.ndb --dry-run --in-place
run 1 repair "$lossy" --safe -o unsafe
holds . "a.ndb b.ndb hard pipe soft"
identical a.ndb "$mendable"
rm b.ndb hard pipe

echo older >a.ndb.orig
((EUID != 0)) || chown 1234:5678 a.ndb
before=$(stat -c '%a %u %g' a.ndb)
run 0 repair soft --in-place
same "$(readlink soft) $(<a.ndb.orig) $(stat -c '%a %u %g' a.ndb)" "a.ndb older $before"
identical a.ndb "$valid/host.ndb"
identical a.ndb.orig.1 "$mendable"
same "$(<"$err")" ""
inode=$(stat -c %i a.ndb)
run 0 repair a.ndb --in-place
same "$(stat -c %i a.ndb)" "$inode"
holds . "a.ndb a.ndb.orig a.ndb.orig.1 soft"

mkdir linked
cp "$mendable" linked/a.ndb
ln linked/a.ndb linked/twin
run 0 repair linked/a.ndb --in-place
complains "linked/a.ndb: warning: its other hard links still name the damaged original"
identical linked/twin "$mendable"

# A limit on file size stands in for a full disk.
mkdir full
cp "$valid/rows.dr4" full/rows.dr4
doubled full/rows.dr4 6
truncate -s -4 full/rows.dr4
before=$(cksum full/rows.dr4)
(ulimit -f 1 && refuses "File too large" repair full/rows.dr4 --in-place)
holds full rows.dr4
same "$(cksum full/rows.dr4)" "$before"

mkdir -p tree/{x,y}
cp "$mendable" tree/x/a.ndb
cp "$valid/host.ndb" tree/y/a.ndb
cp "$lossy" tree/c.cdb
echo text >tree/notes.txt
run 3 repair tree -o whole
holds whole "c.cdb x/a.ndb y/a.ndb"
identical whole/x/a.ndb "$valid/host.ndb"
run 3 repair tree/x/ tree/y tree/c.cdb -o parts
holds parts "c.cdb x/a.ndb y/a.ndb"
run 0 repair --files-from <(printf '%s\n' ./tree/x/a.ndb tree/x/../y/a.ndb) -o listed
holds listed "tree/x/a.ndb y/a.ndb"
run 0 repair tree/x/a.ndb -o single/
holds single a.ndb
refuses "an earlier file of the same name" repair tree/x/a.ndb tree/y/a.ndb -o clash --force
refuses "could overwrite an input" repair tree/x/a.ndb tree/y/a.ndb -o tree/y --force
mkdir farm
ln -s ../tree/y/a.ndb farm/c.cdb
refuses "farm/c.cdb is a link" repair tree -o farm --force
identical tree/y/a.ndb "$valid/host.ndb"
refuses "not a folder" repair tree -o a.ndb

for _ in 1 2; do
    run 3 repair tree -o tree/z --force
    holds tree/z "c.cdb x/a.ndb y/a.ndb"
done
rm -r tree/z
run 1 repair tree --in-place --safe
holds tree "c.cdb notes.txt x/a.ndb x/a.ndb.orig y/a.ndb"
run 3 repair tree --in-place
run 0 check tree
says "3 files (3 valid): 0 errors, 0 warnings; 3 skipped ("

# However it is named, a file is repaired once. One that a walk skipped is still read by name.
mkdir twice
tee twice/{a,b}.ndb <"$mendable" >/dev/null
tail -c +9 "$lossy" >twice/headless
ln -s twice/a.ndb latest
ln -s twice again
paths=(latest twice/../twice/a.ndb twice again/ again/b.ndb twice/headless again/headless)
run 3 repair "${paths[@]}" -o once -j4 --report json
json .path "latest twice/b.ndb twice/headless"
run 3 repair "${paths[@]}" --in-place -j4 --report json
json .status "repaired repaired salvaged"
holds twice "a.ndb a.ndb.orig b.ndb b.ndb.orig headless headless.orig"

mkdir -p snapshots/{1,2,3}
cp "$mendable" snapshots/1/a.ndb
ln snapshots/1/a.ndb snapshots/2
ln snapshots/1/a.ndb snapshots/3
for flag in --dry-run -j3; do
    run 0 repair snapshots --in-place $flag --list-skipped --report json
    json .status "repaired skipped skipped"
done
holds snapshots "1/a.ndb 1/a.ndb.orig 2/a.ndb 3/a.ndb"
identical snapshots/3/a.ndb "$valid/host.ndb"
identical snapshots/1/a.ndb.orig "$mendable"
same "$(stat -c %h snapshots/1/a.ndb)" 3

# alike MESSAGE ARGS... expects a refusal of both the dry run and the real one.
alike() {
    refuses "$1" repair "${@:2}" --dry-run
    refuses "$1" repair "${@:2}"
}
mkdir doomed
long=doomed/$(printf 'n%.0s' {1..249})
cp "$mendable" "$long"
touch "$long.orig"
cp "$mendable" doomed/a.ndb
ln -s nowhere doomed/dangling
alike "File name too long" "$long" --in-place
alike "File name too long" doomed/a.ndb -o "doomed/new/${long#*/}-and-more/"
alike "Not a directory" doomed/a.ndb -o doomed/a.ndb/b/
alike "No such file" doomed/a.ndb -o doomed/dangling/b/
alike "exists already" doomed/a.ndb -o doomed/dangling
alike "No such file" doomed/a.ndb -o doomed/dangling --force
(ulimit -f 1 && alike "File too large" full/rows.dr4 --in-place)
rm -r farm/x
ln -s ../doomed farm/x
alike "leaves the output folder" tree -o farm --force
if chattr +a doomed/a.ndb 2>/dev/null; then
    (trap 'chattr -a doomed/a.ndb' EXIT && alike "append-only" doomed/a.ndb --in-place)
fi
holds doomed "a.ndb dangling ${long#*/} ${long#*/}.orig"

# Holes stay, and a file without any gets none.
echo '{"format":"cydb","capacity":1000000,"fields":[{"name":"a","type":"f64"}]}' | run 0 build - -o dense.cydb
cp --sparse=always dense.cydb sparse.cydb
truncate -s -1 sparse.cydb
run 0 repair sparse.cydb --in-place
identical sparse.cydb dense.cydb
run 0 repair dense.cydb -o copy.cydb
(($(stat -c %b sparse.cydb) < 100 && $(stat -c %b copy.cydb) > 17000)) || fail "holes changed"
