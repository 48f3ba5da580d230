#!/bin/bash
# Standard input and pipes give what a file gives.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

cp "$valid/host.ndb" "$mendable" .
echo "Dear diary" >letter.txt

run 1 check --report json damaged.ndb
wanted=$(jq -c .findings "$out")
run 1 check --report json - <damaged.ndb
json '.findings | tojson' "$wanted"
run 1 check --report json <(cat damaged.ndb)
json '.findings | tojson' "$wanted"
run 0 repair - -o piped.ndb < <(cat damaged.ndb)
identical piped.ndb host.ndb
cat letter.txt host.ndb >joined
{ read -r && run 0 check -; } <joined

run 1 check - < <(cat damaged.ndb)
says "help: dbmend repair - -o mended.ndb restores it"

# Past 1 MiB, check streams a pipe and repair copies it to a temporary file.
cp "$valid/rows.dr4" whole.dr4
doubled whole.dr4 13
head -c -4 whole.dr4 >cut.dr4
size=$(stat -c %s cut.dr4)
TMPDIR=absent run 1 check - --report json < <(cat cut.dr4)
json '.size, .records, (.findings[] | .code, .offset)' "$size $((6 << 13)) dr4.bad-terminator $size"
run 0 repair - -o long.dr4 < <(cat cut.dr4)
identical long.dr4 whole.dr4
TMPDIR=absent refuses "-: TMPDIR (/tmp unless set) is not a folder" repair - --dry-run < <(cat cut.dr4)

# dd sets the flag on the pipe that it shares with the program, which then finds it empty, or full.
{ sleep 0.1 && cat host.ndb; } | { dd iflag=nonblock count=0 status=none && run 0 check -; }
lines=$({ dd oflag=nonblock count=0 status=none && "$DBMEND" dump whole.dr4; } | { sleep 0.2 && wc -l; })
same "$lines" "$("$DBMEND" dump whole.dr4 | wc -l)"
