#!/bin/bash
# Ctrl-C, SIGTERM and a closed pipe end a run that would otherwise never end.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

# Without job control, a command in the background would ignore SIGINT.
set -m
cp "$mendable" a.ndb

for signal in INT TERM; do
    : >"$out"
    "$DBMEND" check -j 3 --files-from - < <(yes a.ndb) >"$out" 2>"$err" &
    program=$!
    until [[ -s $out ]]; do sleep 0.02; done
    kill -s $signal $program
    code=0
    wait $program || code=$?
    same "$(kill -l $code)" $signal
    same "$(<"$err")" ""
    says "interrupted after $(grep -c ': damaged: ' "$out") file"
done

{
    code=0
    env --default-signal=PIPE "$DBMEND" check -j 3 --report json --files-from - \
        < <(yes a.ndb) 2>"$err" || code=$?
    echo $code >code
} | head -n 1 >"$out"
json .status damaged
same "$(kill -l "$(<code)")" PIPE
same "$(<"$err")" ""

# Where the caller ignores SIGPIPE, the failed write ends the run.
{
    env --ignore-signal=PIPE "$DBMEND" check --files-from - < <(yes a.ndb) 2>"$err" || echo $? >code
} | head -n 1 >"$out"
same "$(<code)" 2
complains "standard output: Broken pipe"
