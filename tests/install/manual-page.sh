#!/bin/bash
# The manual page describes exactly the commands and flags that --help lists.
source "$(dirname "$0")/common.sh"

# The heads of a section's entries, as plain text.
entries_of() {
    sed -n "/^\.SH $1/,/^\.SH/{/^\.TP/{n;p}}" "$root/packaging/dbmend.1" | sed 's/\\f.//g; s/\\-/-/g'
}

expect commands "$(listed_commands)" "$(entries_of COMMANDS | cut -d ' ' -f 1)"
expect flags "$(for command in $(listed_commands); do listed_flags "$command"; done | sort -u)" \
    "$(entries_of OPTIONS | grep -oE -- '--[a-z-]+' | sort)"
