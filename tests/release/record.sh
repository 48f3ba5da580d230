#!/bin/bash
# Usage: tests/release/record.sh SOURCE_FOLDER BUILD_FOLDER
# Stores what that build of a release exposes and writes, in a folder here that is named after its
# version. From then on, the tests hold every build to it.
source_folder=$(readlink -f "${1:?name the sources of the release}")
build=$(readlink -f "${2:?name its build folder}")
source "$(dirname "$0")/common.sh"

export DBMEND=$build/bin/dbmend
release=$here/$("$DBMEND" --version | cut -d ' ' -f 2)
[[ ! -e $release ]] || { echo "$0: $release exists, and a release never changes" >&2 && exit 1; }

# Each damaged one has a single right repair, so a better search will not change its outcome.
gather_inputs() {
    local name input
    for name in cdb-long-magic-1.cdb cydb-all-types.cydb dr4-1.0.0.dr4 nabladb-all-types.ndb; do
        cp "$source_folder/tests/views/frozen/$name" inputs
    done
    for name in cdb-{cut-entry,missing-etx} cydb-{cut-in-unused-slots,index-disagrees} \
        dr4-wrong-stop-byte nabladb-{changed-byte,edited-on-purpose,leftovers} not-a-database-prose; do
        input=$(echo "$source_folder/tests/cli/cases/$name"/damaged.*)
        cp "$input" "inputs/$name.${input##*.}"
    done
}

# write_from INPUT stores its repair, the two dumps of that, and what build makes of the JSON.
write_from() {
    local name=written/${1##*/}
    "$DBMEND" repair -q "$1" -o "$name" || (($? == 3))
    "$DBMEND" dump -q "$name" >"$name.jsonl"
    "$DBMEND" dump -q --csv "$name" >"$name.csv"
    "$DBMEND" build "$name.jsonl" -o - >"$name.built"
    ! cmp -s "$name" "$name.built" || rm "$name.built"
}

mkdir -p release/{include,inputs,written}
cd release
gather_inputs
for input in inputs/*; do
    [[ $input == */not-a-database* ]] || write_from "$input"
done
cp -r "$source_folder"/{core,repair}/include/dbmend include
describe_types "$source_folder" >types.abi
describe_exports "$build/libdbmend.so" "$build/fuzz/libdbmend-mutator.so" >exports.txt
"$here/describe-program.sh" inputs >program.txt
cc -Iinclude "$here/client.c" -L"$build" -ldbmend -Wl,-rpath,"$build" -o ../client
run_client inputs ../client >client.txt
cp -r . "$release"
