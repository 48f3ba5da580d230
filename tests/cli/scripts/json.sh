#!/bin/bash
# The keys and values of JSON reports, and names that need escaping.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

cp "$valid/host.ndb" "$mendable" "$lossy" .
echo "Dear diary" >letter.txt

run 2 check --report json host.ndb damaged.ndb letter.txt absent
json .status "valid damaged unknown unreadable"
json .format "nabladb nabladb null null"
json 'select(.path == "host.ndb") | .size, .records, .omitted' "$(stat -c %s host.ndb) 5 0"
json 'select(.status == "damaged") | .findings[] | .code, .severity, .offset, .length, .where' \
    "nabladb.crc-mismatch error 12 4 header.crc"
json '.error // empty' "No such file or directory"

run 0 repair --report json damaged.ndb -o mended.ndb
json '.status, .output, .records_kept, .records_lost, .bytes_set_aside' "repaired mended.ndb 5 0 0"
json '.fixes[] | .confidence, (.edits[] | .offset, .remove, .insert)' "proven 36 1 67"
run 3 repair --report json damaged.cdb --dry-run
json '.status, .output, .records_kept, .ends_early, .fixes[0].loses_data' "salvaged null 5 true true"
run 3 repair --report json "$tests/cases/nabladb-overwritten-crc/damaged.ndb" --dry-run --max-findings 1
json '.record_states[] | .state, .from, .count' "doubtful 0 5"
run 1 repair --report json damaged.cdb --safe -o unsafe.cdb
json '.status, .output, (.error | startswith("--safe"))' "failed null true"

hex() {
    od -An -v -tx1 "$1" | tr -d ' \n'
}

# The edits, applied from the last to the first, must give the output.
edits_give_output() {
    run "$1" repair "${@:2}" -o edited --force --report json
    same "$(jq -r --arg input "$(hex "$2")" '
        reduce ([.fixes[].edits[]] | sort_by(.offset) | reverse[]) as $edit ($input;
            .[:2 * $edit.offset] + $edit.insert + ([range($edit.zeros // 0) | "00"] | join(""))
            + .[2 * ($edit.offset + $edit.remove):])' "$out")" "$(hex edited)"
}

with_warnings bools.dr4 7
edits_give_output 0 bools.dr4 --strict
edits_give_output 3 "$tests/cases/cydb-cut-record/damaged.cydb"
edits_give_output 0 "$tests/cases/cdb-out-of-order/damaged.cdb"

with_warnings bools.dr4 14
run 0 check --report json bools.dr4
json '(.findings | length), .omitted' "100 16284"
run 0 check --report json bools.dr4 host.ndb --max-findings 0
json '[.findings[].offset] | . == [range(12; 18 * 16384; 18)]' "true false"
TMPDIR=absent refuses "TMPDIR" check --report json bools.dr4 --max-findings 0

odd=$'a\xff\e[2J\xe2\x80\xae\n"$(b)\'.ndb'
cp damaged.ndb "$odd"
run 1 check --report json "$odd"
json .path_hex 61ff1b5b324ae280ae0a2224286229272e6e6462
run 1 check "$odd"
says 'a\xff\x1b[2J\u202e\x0a"'
! grep -q '[^ -~]' "$out" || fail "a name reached the terminal unescaped"
eval "run 0 $(sed -n 's/^  help: dbmend \(.*\) restores it.*/\1/p' "$out")"
identical "${odd%.ndb}.mended.ndb" host.ndb
