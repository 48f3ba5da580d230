#!/bin/bash
# Builds every fuzz target into $OUT, with its dictionary and its corpus. Run it from the project's
# root, with CC, CXX, CFLAGS, CXXFLAGS, LIB_FUZZING_ENGINE, WORK and OUT set.
set -euo pipefail
source ci/fuzz-common.sh

mkdir -p "${WORK:?}" "${OUT:?}"
work=$(readlink -f "$WORK") out=$(readlink -f "$OUT")
is_msan=false
[[ ${CFLAGS-} != *-fsanitize=memory* ]] || is_msan=true CFLAGS+=" $FOR_MSAN"
cmake -S . -B "$work/build" -DCMAKE_BUILD_TYPE=Fuzz -DBUILD_TESTING=OFF \
    -DCMAKE_C_COMPILER="$CC" -DCMAKE_C_FLAGS="${CFLAGS-}" \
    -DCMAKE_CXX_COMPILER="$CXX" -DCMAKE_CXX_FLAGS="${CXXFLAGS-}" \
    -DDBMEND_FUZZ_ENGINE="$LIB_FUZZING_ENGINE"
cmake --build "$work/build" --target fuzzers -j "$cores"

for target in $(all_targets); do
    ! $is_msan || runs_under_msan "$target" || continue
    # It loads libarchive as it starts, and the targets run in another image than they are built in.
    [[ $target != archives ]] || continue
    cp "$work/build/fuzzers/$target" "$out"
    printf '[libfuzzer]\nmax_len = 4096\n' >"$out/$target.options"
    dictionary=$(dictionary_of "$target")
    [[ -z $dictionary ]] || cp "$dictionary" "$out/$target.dict"

    inputs=$work/corpus/$target
    gather_corpus "$target" "$inputs"
    (cd "$inputs" && cmake -E tar cf "$out/${target}_seed_corpus.zip" --format=zip -- *)
done
