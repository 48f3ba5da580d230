#!/bin/bash
# Usage: cases.sh FILE
# Gives each case of FILE to build. Blank lines part the cases, and "#" starts a comment. A case is
# lines of input, for CSV with a line "@ EXAMPLE" that names the database for --like, and then one of:
#   "= " lines  the dump of what is built, or with "=1 " first its header alone, or with "=2 " first
#               its records alone
#   "! " line   the message, behind the input's name; "!2 " where the exit code is that of a limit
source "$(dirname "$0")/common.sh"

expect_refusal() {
    exits "$2" dbmend build in "${like[@]}" -o out >printed 2>told
    read -r message <told
    expect "$input" "in:$1" "$message"
    [[ ! -s printed && ! -e out ]] || fail "$input" 'wrote something'
}

expect_dump() {
    dbmend build -q in "${like[@]}" -o out || fail "$input"
    expect "$input" "$1" "$(dbmend dump -q out | sed -n "$2p")"
    rm out
}

run_case() {
    printf %s "$input" >in
    case $verdict in
    '!') expect_refusal "$expected" 1 ;;
    '!2') expect_refusal "$expected" 2 ;;
    '=') expect_dump "$expected" '1,$' ;;
    '=1') expect_dump "$expected" 1 ;;
    '=2') expect_dump "$expected" '2,$' ;;
    *) fail "$input" 'expects nothing' ;;
    esac
}

input='' verdict='' expected='' like=()
while IFS= read -r line; do
    case $line in
    '#'*) ;;
    '@ '*) like=(--like "$examples/${line#@ }") ;;
    [=!]*)
        verdict=${verdict:-${line%% *}}
        expected+=${expected:+$'\n'}${line#* }
        ;;
    '')
        [[ -z $input ]] || run_case
        input='' verdict='' expected='' like=()
        ;;
    *) input+=$line$'\n' ;;
    esac
done < <(cat "$1" - <<<'')
