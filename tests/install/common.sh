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

# commit_all FOLDER makes it a git repository.
commit_all() {
    git -C "$1" init -q -b main
    git -C "$1" add -A
    git -C "$1" -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false \
        commit -q --no-verify -m 'Add the files'
}

# Later builds skip the optimiser, which takes most of their time and has no part in installing.
build_quickly() {
    echo 'set(CMAKE_C_FLAGS_RELEASE -pipe CACHE STRING "")' >"$scratch/quick.cmake"
    export CMAKE_TOOLCHAIN_FILE=$scratch/quick.cmake
}

# section PAGE HEADING prints that part of a page in docs/, and fails if there is none.
section() {
    awk -v heading="## $2" '/^## / { inside = $0 == heading } inside' "$root/docs/$1" | grep .
}

# example PAGE HEADING prints the code in that part.
example() {
    section "$@" | awk '/^```/ { inside = !inside; next } inside' | grep .
}

# run_example PAGE HEADING
run_example() {
    local code
    code=$(example "$@")
    bash -euo pipefail -c "$code"
}

listed_commands() {
    "$DBMEND" --help | awk '/^$/ { inside = 0 } inside { print $1 } /^Commands:/ { inside = 1 }'
}

# flag_lines COMMAND
flag_lines() {
    "$DBMEND" "$1" --help | grep -E '^  (-., |    )--'
}

# listed_flags COMMAND
listed_flags() {
    flag_lines "$1" | cut -c 7- | grep -oE '^--[a-z-]+'
}
