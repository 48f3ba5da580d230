#!/bin/bash
# Usage: findings-page.sh [--write]
# Checks that docs/findings.md and `dbmend explain` say what the table of findings says. With
# --write, makes the page anew.
DBMEND=$(realpath "${DBMEND:?set it to the program}")
DBMEND_SOURCE_DIR=$(realpath "$(dirname "$0")/../..")
source "$(dirname "$0")/common.sh"

dbmend check --report sarif "$examples/driver.ndb" |
    jq '.runs[0].tool.driver.rules | map(select(.id | startswith("dbmend.") | not))' >rules.json

cat >page.md <<'END'
# Findings

Each finding has a code that stays the same in every release. `dbmend explain CODE` prints its entry.

- An **error** means that the format's own reader fails, or returns wrong or incomplete data.
- A **warning** means that the data is whole, but the file is irregular. Only `--strict` fails on a
  warning, or repairs it.

"The reader" is the format's own software. NablaDB's first tests the checksum, so it meets the other
faults only where the checksum was made over them. dr4 has a working reader only for 32-bit rows of
version 0.0.0; for the other dialects, read "a reader that follows the specification".

An entry gives the usual repair. The report on a file says which fix it gets, and
[how sure that is](recovery.md).

This page is made from `core/code_table.h` by
`DBMEND=path/to/dbmend tests/views/findings-page.sh --write`.
END
jq -r '
    ["file", "Any file"], ["cdb", "Commando CDB"], ["nabladb", "NablaDB"], ["cydb", "CYDB"],
    ["dr4", "dr4"] | . as [$prefix, $title] | "\n## \($title)",
    ($rules[0][] | select(.id | startswith($prefix + ".")) |
        "\n### \(.id)\n\n**\(.defaultConfiguration.level)**: \(.shortDescription.text).\n",
        "\(.fullDescription.text)\n", .help.text)' -n --slurpfile rules rules.json |
    fold -s -w 100 | sed 's/ $//' >>page.md

[[ ${1-} != --write ]] || cp page.md "$DBMEND_SOURCE_DIR/docs/findings.md"
diff -u "$DBMEND_SOURCE_DIR/docs/findings.md" page.md || fail "To update it: $0 --write"

dbmend explain | cut -d ' ' -f 1 >codes
sed -n 's/^### //p' page.md | diff -u codes -
xargs -n 1 "$DBMEND" explain <codes >explained
! grep -v '^[a-z0-9.-]* (' explained | grep -E '^.{81}' || fail 'explain passes 80 columns'
jq -j '.[] | "\(.id) (\(.defaultConfiguration.level)): \(.shortDescription.text) What it means: " +
    "\(.fullDescription.text) What repair does: \(.help.text) "' rules.json |
    cmp - <(tr -s '\n ' ' ' <explained)
