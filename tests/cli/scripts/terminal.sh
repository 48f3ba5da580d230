#!/bin/bash
# Colour and progress, on a pseudo-terminal.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

command -v script >/dev/null || exit 77
export DBMEND TERM=xterm SHELL=$BASH
cp "$mendable" a.ndb
red=$'\e[1;31merror'

# on_terminal ARGS runs the program through a shell, so ARGS may redirect.
on_terminal() {
    script -qc "\"\$DBMEND\" $1" /dev/null </dev/null >"$out" 2>"$err"
}

is_plain() {
    says "a.ndb:0xc: error: "
    ! grep -q $'\e\\[[0-9;]*m' "$out" || fail "there is colour"
}

on_terminal "check a.ndb"
says "$red"
NO_COLOR=1 on_terminal "check a.ndb"
is_plain
on_terminal "check a.ndb --color never"
is_plain
run 1 check a.ndb
is_plain
NO_COLOR=1 run 1 check --color a.ndb
says "$red"

on_terminal "check -"
says "standard input is a terminal"
on_terminal "check a.ndb a.ndb --report json >report"
says "2 files (2 damaged)"
same "$(wc -l <report)" 2

# The list stays open until the progress line has been seen.
wait_for_progress="for _ in {1..600}; do grep -q 'files: 1,' '$out' && break; sleep 0.1; done"
on_terminal "check --files-from <(echo a.ndb; $wait_for_progress)"
says "dbmend: files: 1, errors: 1, 0 MiB read"$'\r\e[K'
