#!/bin/bash
# Presses Tab in bash and in zsh, and holds what they offer to what --help lists.
source "$(dirname "$0")/common.sh"

mkdir functions bin
cp "$root/packaging/completion.zsh" functions/_dbmend
ln -s "$DBMEND" bin/dbmend
PATH=$scratch/bin:$PATH

# shellcheck source=packaging/completion.bash
source "$root/packaging/completion.bash"

# Calls the function as bash does, which breaks words at "=".
offered_by_bash() {
    read -ra COMP_WORDS <<<"${1//=/ = }"
    [[ $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _dbmend dbmend "${COMP_WORDS[-1]#=}" "${COMP_WORDS[-2]}"
    printf '%s\n' "${COMPREPLY[@]}"
}

# expect_offers LINE WORD...
expect_offers() {
    local words
    words=$(printf '%s\n' "${@:2}" | sort)
    expect "bash after '$1'" "$words" "$(offered_by_bash "$1" | sort)"
    expect "zsh after '$1'" "$words" "$("$root/tests/install/press-tab.zsh" "$1" | sort -u)"
}

expect_offers 'dbmend re' repair
expect_offers 'dbmend --v' --version
expect_offers 'dbmend check --format c' cdb cydb
expect_offers 'dbmend check --format=n' nabladb
expect_offers 'dbmend repair a.ndb --report ' text brief json sarif html
expect_offers 'dbmend check --color=' auto always never
expect_offers 'dbmend explain nabladb.crc-mism' nabladb.crc-mismatch
expect_offers 'dbmend explain doub' doubtful
expect_offers 'dbmend stress a.ndb --report ' text json
ln -s "$DBMEND" bin/dbmend-reader
expect_offers 'dbmend stress a.ndb -- dbmend-rea' dbmend-reader
for command in $(listed_commands); do
    expect_offers "dbmend ${command%?}" "$command"
    mapfile -t flags < <(listed_flags "$command")
    expect_offers "dbmend $command --" "${flags[@]}"
done
