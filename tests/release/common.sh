# shellcheck shell=bash
# What record.sh and the tests share. Each works in an empty folder, which is removed at the end.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

# shellcheck disable=SC2034 # for the scripts
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# describe_types SOURCE_FOLDER prints the library's functions and public types, as abidw's XML.
# A release build has no debugging information, so the files that define them are compiled again.
describe_types() {
    local sources
    mapfile -t sources < <(cd "$1" && grep -rlE --include='*.c' '^\w.*\bdbmend_\w+\(' core repair | sort)
    (cd "$1" && cc -g -shared -fPIC -fvisibility=hidden -D_XOPEN_SOURCE=700 -DDBMEND_VERSION='""' \
        -I. -Icore/include -Irepair/include -o "$scratch/types.so" "${sources[@]}")
    abidw --no-{architecture,corpus-path,comp-dir-path,elf-needed,show-locs,parameter-names} \
        --exported-interfaces-only --drop-private-types \
        --headers-dir "$1/core/include" --headers-dir "$1/repair/include" "$scratch/types.so"
}

# describe_exports LIBRARY... prints a line for each soname, and one for each symbol.
describe_exports() {
    local library soname
    for library; do
        soname=$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')
        nm -D --defined-only "$library" | awk -v soname="$soname" '{ print soname, $3 }'
    done | sort
}

# keeps_all RECORDED PRESENT fails unless each line of the first sorted file is in the second.
keeps_all() {
    [[ -s $1 ]] || { echo "$1 is empty" >&2 && return 1; }
    comm -23 "$1" "$2" >gone
    [[ ! -s gone ]] || { sed 's/^/no longer so: /' gone >&2 && return 1; }
}

# run_client INPUTS COMMAND... prints what client.c makes of each input.
run_client() {
    local input
    for input in "$1"/*; do
        echo "== ${input##*/}"
        "${@:2}" <"$input"
    done
}
