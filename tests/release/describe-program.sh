#!/bin/bash
# Usage: DBMEND=PROGRAM describe-program.sh INPUTS
# Prints what a script may rely on, one fact a line: flags, finding codes, exit codes and JSON keys.
inputs=$(readlink -f "$1")
source "$(dirname "$0")/common.sh"

dbmend() {
    "$DBMEND" "$@"
}

flags() {
    local command
    for command in $(dbmend --help | awk '/^$/ { inside = 0 } inside { print $1 } /^Commands:/ { inside = 1 }'); do
        dbmend "$command" --help | sed -nE 's/^  (-.|  )[, ] (--[a-z-]+)( [A-Z]|\[=)?.*/\2|\1|\3/p' |
            awk -F '|' -v command="$command" '{
                print "flag", command, $1, ($3 == "" ? "alone" : $3 == "[=" ? "with or without a value" : "with a value")
                if ($2 ~ /-/) print "flag", command, $2, "is", $1
            }'
    done
}

codes() {
    dbmend explain | awk '$2 ~ /^(error|warning)$/ { print "code", $1, $2 }'
}

# run LINE. Which fixes a file needs may change, so keys are pooled over all runs of a command.
run() {
    local code=0
    eval "$1" </dev/null >out 2>err || code=$?
    echo "exit $code: $1"
    [[ $1 == *json* ]] || return 0
    jq -r --arg line "$1" --arg command "$(cut -d ' ' -f 2 <<<"$1")" '
        (paths(. != null) as $path
            | "key \($command) \($path | map(strings // "[]") | join(".")) \(getpath($path) | type)"),
        (paths as $path | "key \($command) \($path | map(strings // "[]") | join("."))"),
        (.status // empty | "status \(.): \($line)"),
        (select($command == "check") | .findings[0].code // empty | "finds \(.): \($line)")' out
}

runs() {
    local version since line
    version=$(dbmend --version | cut -d ' ' -f 2)
    while read -r since line; do
        [[ $since == [0-9]* ]] || continue
        printf '%s\n' "$since" "$version" | sort -CV || continue
        run "$line"
    done <"$here/runs.txt"
}

cp "$inputs"/* .
{ flags && codes; } >facts
runs >>facts
sort -u facts
