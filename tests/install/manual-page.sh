#!/bin/bash
# The manual page agrees with --help on the version, commands, flags, choices, ranges and defaults.
source "$(dirname "$0")/common.sh"

# Each entry of a section as a line of plain text: its head, a tab, and its body.
entries_of() {
    sed -n "/^\.SH $1/,/^\.SH/p" "$root/packaging/dbmend.1" | sed 's/\\f.//g; s/\\-/-/g' | awk '
        /^\.TP/ { getline; printf "\n%s\t", $0; inside = 1; next }
        /^\./ { inside = 0 }
        inside { printf "%s ", $0 }' | grep .
}

# Reduces each body to its numbers and its list of choices.
facts() {
    local head body
    while IFS=$'\t' read -r head body; do
        echo "$head: $(grep -oE '\b[0-9]+[KMG]?\b|: [a-z0-9]+(, [a-z0-9]+)* or [a-z0-9]+' <<<"$body" |
            sed 's/^: //' | xargs)"
    done | sort -u
}

for command in $(listed_commands); do
    "$DBMEND" "$command" --help | sed -n 's/^Usage: dbmend //p' >>usages
    # The page lists every kind of report, and stress has only two of them.
    flag_lines "$command" | sed -E 's/^ +//; s/  +/\t/; /^--report .*: text or json$/d' >>flags
done

expect version "$("$DBMEND" --version)" "$(grep '^\.TH' "$root/packaging/dbmend.1" | cut -d '"' -f 2)"
expect commands "$(cat usages)" "$(entries_of COMMANDS | cut -f 1)"
expect flags "$(sort -u flags | facts)" "$(entries_of OPTIONS | facts)"
