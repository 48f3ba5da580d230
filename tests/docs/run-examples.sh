#!/bin/bash
# Usage: run-examples.sh PAGE
# Runs the ```console blocks of a page, and compares what they print with what the page shows.
#
# The blocks of a page share one shell, in a scratch folder that holds a copy of corpus/. Both
# `dbmend` and `./dbmend` start the program. A command follows "$ ", and goes on in lines that
# follow "> ", or after a line that ends in \ or |. In the output, a line of "..." stands for any.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch"/{bin,work}
cp -r "$DBMEND_SOURCE_DIR/corpus" "$scratch/work"
ln -s "$DBMEND" "$scratch/bin/dbmend"
ln -s "$DBMEND" "$scratch/work/dbmend"

# Drops what a terminal does not show: a byte-order mark, and space or CR at the end of a line.
visible() {
    LC_ALL=C sed -E 's/^\xef\xbb\xbf//; s/[[:space:]]+$//'
}

awk '/^```/ { inside = $0 == "```console"; next } inside' "$1" | visible >"$scratch/expected"

# The script echoes each command as a terminal would, without disturbing $?.
{
    # shellcheck disable=SC2016 # expanded when the script runs
    echo 'show() { local status=$?; printf %s "$1"; return "$status"; }'
    typed='' command='' goes_on=false
    while IFS= read -r line; do
        if $goes_on || [[ $command && ($line == '> '* || $line == '>') ]]; then
            typed+=$line$'\n' line=${line#>} command+=${line# }$'\n'
        else
            [[ -z $command ]] || printf 'show %q\n%s' "$typed" "$command"
            typed='' command=''
            [[ $line != '$ '* ]] || typed=$line$'\n' command=${line#'$ '}$'\n'
        fi
        goes_on=false
        [[ $command != *[\\\|]$'\n' ]] || goes_on=true
    done < <(cat "$scratch/expected" - <<<'')
} >"$scratch/script"

cd "$scratch/work"
{ PATH=$scratch/bin:$PATH LC_ALL=C.UTF-8 bash ../script </dev/null 2>&1 || true; } | visible >../found

pattern=$(sed -E 's/[][\\*?+@!()|]/\\&/g; s/^ *\.\.\.$/*/' ../expected)
# shellcheck disable=SC2053 # the right side is a pattern
if [[ $(<../found) != $pattern ]]; then
    diff -u --label "$1" --label 'what its commands print' ../expected ../found
    exit 1
fi
