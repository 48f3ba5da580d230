#!/bin/bash
# People store dumps, so each one in frozen/ must give its database for ever. Never change or remove
# a file there. If dump learns a new key, go on building these, and compare it with new copies.
source "$(dirname "$0")/common.sh"

for dump in "$frozen"/*.jsonl; do
    database=${dump%.jsonl}
    dbmend build "$dump" -o - | cmp - "$database"
    dbmend dump -q "$database" | diff -u "$dump" -
done
