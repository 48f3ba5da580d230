#!/bin/bash
# A line for each file that needs attention, and one of totals.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

mkdir some
cp "$valid"/* some
cp "$mendable" some/$'a\nb.ndb'
: >some/empty.cdb

run 2 check some absent --report brief
same "$(<"$out")" 'some/a\x0ab.ndb: damaged: repair would give 4 of 5 records intact, 1 mended
some/empty.cdb: unknown: the file is empty
absent: unreadable: No such file or directory
7 files (4 valid, 1 damaged, 1 unknown, 1 unreadable): 2 errors, 0 warnings; from 1 file, repair would give 4 of 5 records intact, 1 mended'

run 1 repair some -o mended --report brief
same "$(<"$out")" 'some/a\x0ab.ndb: repaired: 4 of 5 records intact, 1 mended
some/empty.cdb: failed: nothing was written: the file is empty
6 files (4 unchanged, 1 repaired, 1 failed); from 1 file, repair gives 4 of 5 records intact, 1 mended'

run 0 check some/host.ndb --report brief
same "$(<"$out")" '1 file: 0 errors, 0 warnings'
