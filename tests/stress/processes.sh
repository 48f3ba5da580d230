#!/bin/bash
# Nothing that the command does holds stress up, and nothing that it starts outlives it.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# eventually COMMAND... The test's own timeout ends the wait.
eventually() {
    until "$@"; do sleep 0.01; done
}

have_started() {
    [[ -e processes ]] && (($(wc -l <processes) == $1))
}

are_gone() {
    local process
    while read -r process; do
        ! kill -0 "$process" 2>/dev/null || return 1
    done <processes
    [[ -z $(ls -A "$TMPDIR") ]]
}

expect_none_left() {
    are_gone || fail "a process or a scratch file is left"
    rm processes
}

# This reader takes none of an input that is larger than a pipe, and its children keep the pipes.
{
    echo '{"format":"cdb"}'
    printf '{"command":"a","packages":["%0300000d"]}\n' 0
} | run 0 build - -o large.cdb
run 0 stress large.cdb -o out --count 3 --timeout 3600 -- ./reader linger
have_started 12 || fail "the reader did not start its children"
expect_none_left

# Only a machine that is too slow for the unchanged file needs a second round.
for timeout in 0.1 1 10; do
    run 1 stress original.cdb -o out --count 1 --timeout "$timeout" --force --report json -- ./reader hang
    [[ $(jq -r .status "$out") == failed-unchanged || ! -e processes ]] || break
done
json '.status, .hangs, (.failures[] | .path, .erratic, .size < .mutant_size)' \
    'failed 1 out/hang-1.cdb false true'
expect_none_left

run 1 stress original.cdb -o out --timeout 0.2 --force -- ./reader flood
says 'out/hang-1.cdb: hang: still running at the timeout'
(($(wc -c <out/hang-1.cdb.log) <= 2 * 16385)) || fail "the log is not bounded"

for signal in INT TERM HUP KILL; do
    env --default-signal "$DBMEND" stress original.cdb -o out --force -j2 --timeout 3600 \
        -- ./reader hang >"$out" 2>"$err" &
    eventually have_started 6
    kill -s "$signal" $!
    code=0
    wait $! || code=$?
    same "$code" $((128 + $(kill -l "$signal")))
    [[ $signal != KILL ]] || eventually are_gone
    expect_none_left
done

# What was found before the signal is kept. The first mutant crashes, and the second waits.
# shellcheck disable=SC2016 # for the reader
"$DBMEND" stress original.cdb -o out --force -j1 --timeout 3600 --report json -- sh -c \
    'cmp -s original.cdb "$0" && exit; mkdir crashed && kill -ILL $$; exec ./reader hang "$0"' @@ \
    >"$out" 2>"$err" &
eventually have_started 3
kill $!
wait $! || true
json '.status, .mutants, .failures[].cause' 'stopped 1 SIGILL'
holds out 'crash-1.cdb crash-1.cdb.log'
expect_none_left
