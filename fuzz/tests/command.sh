#!/bin/bash
# dbmend mutate
seeds=$(dirname "$(readlink -f "$0")")/../../corpus/seeds
# shellcheck source=../../tests/cli/common.sh
source "$seeds/../../tests/cli/common.sh"

readonly COUNT=25

at_least() {
    (($1 >= $2)) || fail "$3: $1, and not at least $2"
}

# The trailer of a gzip file holds the same CRC-32.
has_right_crc() {
    local size
    size=$(od -An -tu4 -j8 -N4 --endian=little "$1")
    [[ $(od -An -tx1 -j12 -N4 "$1") == "$({
        head -c 12 "$1"
        printf '\0\0\0\0'
        head -c $((16 + size)) "$1" | tail -c +17
    } | gzip | tail -c 8 | od -An -tx1 -N4)" ]]
}

for original in "$seeds"/cdb/0-records.cdb "$seeds"/{cdb,cydb,dr4,nabladb}/8-records.*; do
    extension=${original##*.}
    rm -rf mutants
    run 0 mutate "$original" -o mutants --count "$COUNT" --seed 7
    mutants=(mutants/*."$extension")
    same "${#mutants[@]}" "$COUNT"
    same "$(sha1sum "$original" "${mutants[@]}" | cut -c 1-40 | sort -u | wc -l)" $((COUNT + 1))

    run 1 check --report json "${mutants[@]}"
    json '"\(.path) \(.status == "valid")"' \
        "$(jq -r '"mutants/\(.file) \(.valid)"' mutants/manifest.jsonl | paste -sd ' ')"
    read -r valid subtle < <(jq -rs '[map(select(.status == "valid")),
        map(select([.findings[] | select(.severity == "error").code]
            | length == 1 and (.[0] | test("^file|crc") | not)))] | map(length) | @tsv' "$out")
    at_least "$valid" $((COUNT / 5)) "valid mutants of $original"
    at_least "$subtle" $((COUNT / 5)) "subtly invalid mutants of $original"
done

right=0
for mutant in "${mutants[@]}"; do
    ! has_right_crc "$mutant" || right=$((right + 1))
done
at_least "$right" $((COUNT * 4 / 5)) "right checksums"

# A seed gives the same mutants, and another seed others.
run 0 mutate "$original" -o again --count "$COUNT" --seed 7
diff -r mutants again || fail "the same seed gave other files"
run 0 mutate "$original" -o other --count "$COUNT" --seed 8
! diff -rq mutants other >/dev/null || fail "another seed gave the same files"

# Files share the count, and keep their extensions.
cp "$seeds/cdb/3-records.cdb" cdb.db
cp "$seeds/dr4/3-records.dr4" rows
run 0 mutate cdb.db rows -o shared --count 3
says 'shared: wrote 3 mutants (2 valid, 1 invalid) and manifest.jsonl'
holds shared '000000.db 000001.db 000002.dr4 manifest.jsonl'
same "$(jq -r '"\(.source):\(.format)"' shared/manifest.jsonl | xargs)" 'cdb.db:cdb cdb.db:cdb rows:dr4'

# Nothing is overwritten unasked, and an input never.
refuses '--force overwrites it' mutate cdb.db -o shared --count 1
run 0 mutate cdb.db -o shared --count 1 --force
cp shared/000000.db kept
refuses 'that is an input' mutate shared/000000.db -o shared --force
identical shared/000000.db kept

run 0 mutate "$mendable" -o mended --count 1
complains 'its mutants start from its repair'

echo 'no database' >notes.txt
run 1 mutate cdb.db notes.txt -o none
complains 'notes.txt: no database to start from'
refuses 'No such file' mutate absent.ndb -o none
refuses 'needs -o DIR' mutate cdb.db
truncate -s 17M large.ndb
refuses 'up to 16 MiB' mutate large.ndb -o none
[[ ! -e none ]] || fail "a refusal left a folder"
