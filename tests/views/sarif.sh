#!/bin/bash
# The structure of SARIF logs. If $SARIF_SCHEMA names OASIS's sarif-schema-2.1.0.json, each log is
# also validated against it, with the jsonschema command.
# shellcheck disable=SC2016 # the variables are jq's
source "$(dirname "$0")/common.sh"

# log STATUS ARGUMENT... writes log.json, and checks what holds for every log.
log() {
    exits "$1" dbmend "${@:2}" --report sarif >log.json 2>/dev/null
    holds '$log.version == "2.1.0" and ($log.runs | length) == 1 and .tool.driver.name == "dbmend"
        and (.tool.driver.rules | map(.id) | length == (unique | length))
        and (.tool.driver.rules as $rules | .results | all($rules[.ruleIndex].id == .ruleId))
        and (.results | all(place.region.startLine == 1) and (map(.partialFingerprints.primaryLocationLineHash)
            | all(test("^[0-9a-f]{16}:1$")) and length == (unique | length)))
        and (.results | all(.message.text != "" and (uri | test("^(file://)?([-\\w.~/]|%[0-9A-F]{2})+$"))))'
    [[ -z ${SARIF_SCHEMA-} ]] || jsonschema -i log.json "$SARIF_SCHEMA"
}

# holds FILTER, of the log's run
holds() {
    jq -e "def place: .locations[0].physicalLocation; def bytes: place.region | {byteOffset, byteLength};
        def uri: place.artifactLocation.uri;
        . as \$log | .runs[0] | $1" log.json >/dev/null || fail "not so: $1" "$(grep -v '^{"id"' log.json)"
}

cp "$examples"/* "$frozen/nabladb-warnings.ndb" .

log 0 check driver.ndb
holds '.results == [] and .invocations == [{executionSuccessful: true}]
    and (.tool.driver.rules[] | select(.id == "cdb.duplicate-command")
        | .defaultConfiguration.level == "warning" and .shortDescription.text == "a command is listed twice")'

log 1 check weather-bad-index.cydb driver.ndb ./driver-leftovers.ndb
holds '.results | map([.ruleId, .level, uri, bytes]) == [
    ["cydb.index-mismatch", "error", "weather-bad-index.cydb", {byteOffset: 68, byteLength: 4}],
    ["nabladb.leftover-bytes", "warning", "driver-leftovers.ndb", {byteOffset: 202, byteLength: 17}]]'
holds '.results[0] | .properties == {expected: "9", found: "17"}
    and .locations[0].logicalLocations == [{fullyQualifiedName: "header.max_position"}]
    and (.message.text | endswith("(at offset 0x44)"))'
fingerprint=$(jq '.runs[0].results[1].partialFingerprints' log.json)
log 0 check driver-leftovers.ndb
holds ".results[0].partialFingerprints == $fingerprint"

log 0 check --max-findings 1 nabladb-warnings.ndb
holds '.results | map(.properties.omitted) == [1]'

log 0 repair --dry-run driver-flipped-bit.ndb
holds '.results | map(.level) == ["error", "none"] and (.[1] | .kind == "informational"
    and .properties.confidence == "proven" and bytes == {byteOffset: 40, byteLength: 1})'

log 1 repair --dry-run weather-lost-header.cydb
holds '.results | map(.ruleId) == ["file.header-lost", "dbmend.failed"]'

log 2 check missing.ndb
holds '.invocations == [{executionSuccessful: false}] and
    (.results | map([.ruleId, .message.text])) == [["dbmend.failed", "No such file or directory"]]'

names=('a b#c?d%e.dr4' 'c:é.dr4' $'\xff\\.dr4')
for name in "${names[@]}"; do
    cp events-cut.dr4 "$name"
done
log 1 check "${names[@]}" "/$PWD//events-cut.dr4"
holds '.results | map(uri) | .[:3] == ["a%20b%23c%3Fd%25e.dr4", "c%3A%C3%A9.dr4", "%FF%5C.dr4"]
    and (.[3] | test("^file:///[^/].*[^/]/events-cut.dr4$"))'

log 1 check -j 2 .
holds '.results | length > 10'

gzip -k events-cut.dr4
mkdir packed
mv events-cut.dr4.gz packed
log 0 check packed --list-skipped
holds '(.results | map([.ruleId, .level])) == [["dbmend.skipped", "none"]]
    and (.invocations[0].toolExecutionNotifications[0].message.text | contains("--archives"))'

# 32,768 warnings come ahead of an error and of another file's one warning.
printf '\x53\x5e\x79\x00\x00\x01\x08\x00\x06\x01\x00\x02\x07\x00\x00\x00\x00\x00' >bools.dr4
for _ in {1..15}; do
    cat bools.dr4 bools.dr4 >twice
    mv twice bools.dr4
done
exits 1 dbmend check bools.dr4 events-cut.dr4 driver-leftovers.ndb --max-findings 0 --report sarif \
    >log.json 2>errors
grep -q 'left out: 7770$' errors || fail "the number left out is not told" "$(<errors)"
holds '(.results | length == 25000 and (.[-2:] | map(uri)) == ["events-cut.dr4", "driver-leftovers.ndb"])
    and .properties.omitted == 7770
    and (.invocations[0].toolExecutionNotifications[0].message.text | startswith("7770 "))'
