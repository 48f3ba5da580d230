#!/bin/bash
# Usage: [UPDATE=1] run-examples.sh PAGE
# Runs the ```console blocks of a page, and compares what they print with what the page shows.
# UPDATE=1 writes what differs into the page, which then needs a review.
#
# The blocks of a page share one shell, in a scratch folder that holds a copy of corpus/ and
# fuzz/example/. Both `dbmend` and `./dbmend` start the program. A command follows "$ ", and goes on
# in lines that follow "> ", or after a line that ends in \ or |. In the output, a line of "..."
# stands for any.
set -euo pipefail

page=$(readlink -f "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch"/{bin,work,work/fuzz}
cp -r "$DBMEND_SOURCE_DIR/fuzz/example" "$scratch/work/fuzz"
cp -r "$DBMEND_SOURCE_DIR/corpus" "$scratch/work"
ln -s "$DBMEND" "$scratch/bin/dbmend"
ln -s "$DBMEND" "$scratch/work/dbmend"
cd "$scratch"

# Cuts the page into N.text, which ends with command N, and N.shown, which follows that command.
# The script sends what the command prints to N.printed, without disturbing $?.
awk -v scratch="$scratch" '
    BEGIN { n = 1; print "keep() { local status=$?; exec >\"$1\" 2>&1; return $status; }" >"script" }
    function next_part() { close(n ".text"); close(n ".shown"); n++; state = "" }
    /^```/ { if (state) next_part(); inside = $0 == "```console"; print >(n ".text"); next }
    !inside { print >(n ".text"); next }
    state == "typing" && (goes_on || /^>( |$)/) {
        print >(n ".text"); sub(/^> ?/, ""); print >"script"; goes_on = /[\\|]$/; next
    }
    /^\$ / {
        if (state) next_part()
        print >(n ".text"); printf "" >(n ".shown")
        print "keep \"" scratch "/" n ".printed\"\n" substr($0, 3) >"script"
        state = "typing"; goes_on = /[\\|]$/; next
    }
    { state = "reading"; print >(n ".shown") }' "$page"

(cd work && PATH=$scratch/bin:$PATH LC_ALL=C.UTF-8 bash ../script </dev/null) || true

# Drops what a terminal does not show: a byte-order mark, and space or CR at the end of a line.
LC_ALL=C sed -i -E 's/^\xef\xbb\xbf//; s/[[:space:]]+$//' ./*.printed

parts=()
for ((n = 1; ; n++)); do
    parts+=("$n.text")
    [[ -e $n.shown ]] || break
    pattern=$(sed -E 's/[][\\*?+@!()|]/\\&/g; s/^ *\.\.\.$/*/' "$n.shown")
    # shellcheck disable=SC2053 # the right side is a pattern
    if [[ $(<"$n.printed") == $pattern ]]; then
        parts+=("$n.shown")
    else
        parts+=("$n.printed")
    fi
done
awk 1 "${parts[@]}" >found
[[ -z ${UPDATE:-} ]] || cmp -s found "$page" || cp found "$page"
diff -u --label "$1" --label 'what its commands print' "$page" found
