# Each test starts in a scratch folder outside the checkout, which holds whole.cdb and cut.cdb.
# shellcheck shell=bash
set -euo pipefail

root=$DBMEND_SOURCE_DIR
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Two entries. The cut file lacks the ETX that ends the second.
printf '\177COMMDB\177\1\0\0\0\2ls\12\0\0\0coreutils\n\3\3awk\5\0\0\0mawk\n\3' >whole.cdb
head -c -1 whole.cdb >cut.cdb

# expect WHAT EXPECTED FOUND
expect() {
    diff -u --label "expected $1" --label found <(echo "$2") <(echo "$3") >&2
}

# Runs a build of examples/embed/mend.c.
expect_example_repairs() {
    "$@" <cut.cdb >embedded.cdb 2>log
    cmp whole.cdb embedded.cdb
    grep -Fx 'record at 12: command (2 bytes)' log
    expect "last line of $*" 'errors: 1; written' "$(tail -n 1 log)"
}

expect_program_repairs() {
    "$1" repair cut.cdb -o mended.cdb
    cmp whole.cdb mended.cdb
    rm mended.cdb
}

# Copies the sources, and so also works where the checkout has no .git or has uncommitted changes.
copy_project_to() {
    mkdir "$1"
    tar -C "$root" --anchored --exclude='./build*' --exclude=./.git -cf - . |
        tar -C "$1" --no-same-owner -xf -
}

listed_commands() {
    "$DBMEND" --help | awk '/^$/ { inside = 0 } inside { print $1 } /^Commands:/ { inside = 1 }'
}

# listed_flags COMMAND
listed_flags() {
    "$DBMEND" "$1" --help | grep -E '^  (-., |    )--' | cut -c 7- | grep -oE '^--[a-z-]+'
}
