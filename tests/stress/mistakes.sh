#!/bin/bash
# Mistakes in the command line of stress, and commands that cannot be tested.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

refuses 'needs -- and then the command' stress original.cdb -o out ./reader
refuses 'needs -- and then the command' stress original.cdb -o out --
refuses 'needs a file' stress -o out -- ./reader
refuses 'needs -o DIR' stress original.cdb -- ./reader
refuses "--report takes text or json, not 'html'" stress original.cdb -o out --report html -- true
for time in 0 -1 5s nan 1e9; do
    refuses "--timeout takes seconds from 0.001 to 86400, not '$time'" \
        stress original.cdb -o out --timeout "$time" -- true
done
echo 'touch started' >notes.txt
refuses 'notes.txt: no database to start from' stress notes.txt -o out -- true
[[ ! -e out ]] || fail "a refusal left a folder"
refuses 'notes.txt: ' stress original.cdb -o notes.txt -- true
TMPDIR=absent refuses 'absent: cannot hold an input: No such file' stress original.cdb -o out -- true

stress 2 out -- absent-reader
same "$(cat "$out" "$err")" 'dbmend: absent-reader: cannot be started: No such file or directory'
stress 2 out -- ./notes.txt
complains './notes.txt: cannot be started: Permission denied'
chmod +x notes.txt
PATH=$PATH:$PWD stress 2 out -- notes.txt
complains 'notes.txt: cannot be started: Exec format error'
[[ ! -e started ]] || fail "a shell ran the file"

stress 1 out --report json -- sh -c 'echo >>runs; echo "usage: reader FILE" >&2; exit 64'
complains 'original.cdb: the command fails on this file unchanged, so no mutant is run; it got the'
json '.status, .mutants, .failures[].cause' 'failed-unchanged 0 exit 64: usage: reader FILE'
same "$(wc -l <runs)" 1
identical out/refusal-1.cdb original.cdb

# Results are not replaced unasked, and an input never.
stress 2 out -- true
complains 'out: it holds the results of another run; --force replaces them'
refuses 'that is an input' stress out/refusal-1.cdb -o out --force -- true
identical out/refusal-1.cdb original.cdb

# shellcheck disable=SC2016 # for the reader
stress 2 out --force -- sh -c 'rm -r "${0%/*}"; kill -KILL $PPID' @@
complains 'sh: the process that ran it was killed'
holds out 'refusal-1.cdb refusal-1.cdb.log'
