#!/bin/bash
# Usage: written.sh RELEASE_FOLDER
# The databases that the release wrote open whole, and its dumps still give their databases.
source "$(dirname "$0")/common.sh"

# has_records DATABASE DUMP. A line may have gained keys.
has_records() {
    "$DBMEND" dump -q "$1" >now.jsonl
    jq -n -c --slurpfile old "$2" --slurpfile new now.jsonl '$new | to_entries[]
        | $old[.key] as $line | .value | with_entries(select(.key | in($line // {})))' |
        jq -cS . | diff -u <(jq -cS . "$2") -
}

for dump in "$1"/written/*.jsonl; do
    database=${dump%.jsonl}
    built=$database
    [[ ! -e $database.built ]] || built=$database.built
    echo "${database##*/}"
    "$DBMEND" check -q "$database" "$built"
    has_records "$database" "$dump"
    "$DBMEND" build "$dump" -o - | cmp - "$built"
    "$DBMEND" dump -q --csv "$database" | diff -u "$database.csv" -
done
