# What the fuzzing scripts share. They run from the project's root.
# shellcheck shell=bash
source ci/common.sh

readonly BUILDS=build/fuzz
readonly FORMATS='cdb nabladb cydb dr4'
# shellcheck disable=SC2034 # for the scripts that source this one
readonly FOUND=$BUILDS/found TALLY=$BUILDS/executions.tsv

# The MSan of clang 14 knows what stat writes, but not stat64.
readonly FOR_MSAN='-U_FILE_OFFSET_BITS -U_TIME_BITS'

export UBSAN_OPTIONS=print_stacktrace=1
export AFL_QUIET=1 AFL_NO_UI=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1
export AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1

# The sanitizers of clang 14 cannot start where the kernel randomises 32 bits of an address.
launch=()
if setarch -R true 2>/dev/null; then
    launch=(setarch -R)
fi
export launch

all_targets() {
    awk '/^[a-z]/ { print $1 }' fuzz/targets/list
}

# input_of TARGET names its folders in corpus/, and its dictionary.
input_of() {
    awk -v target="$1" '$1 == target { print $3 }' fuzz/targets/list
}

# folders_of TARGET PARENT... lists the folders of its inputs below each parent.
folders_of() {
    local kinds kind parent
    kinds=$(input_of "$1")
    [[ $kinds != any ]] || kinds+=" $FORMATS"
    for parent in "${@:2}"; do
        for kind in $kinds; do
            [[ ! -d $parent/$kind ]] || echo "$parent/$kind"
        done
    done
}

# gather_corpus TARGET FOLDER replaces the folder with all the inputs that corpus/ has for it.
gather_corpus() {
    local folder
    rm -rf "$2"
    mkdir -p "$2"
    [[ ! -f corpus/fuzz/$1.tar.gz ]] || tar -xzf "corpus/fuzz/$1.tar.gz" -C "$2"
    for folder in $(folders_of "$1" corpus/seeds corpus/regressions); do
        cp "$folder"/* "$2"
    done
}

# Jansson and libarchive are not built with MSan.
runs_under_msan() {
    [[ ! $(input_of "$1") =~ ^(text|archive)$ ]]
}

dictionary_of() {
    local dictionary
    dictionary=fuzz/dictionaries/$(input_of "$1").dict
    [[ ! -f $dictionary ]] || echo "$dictionary"
}

# build_fuzzers BUILD NINJA_TARGET... compiles $BUILDS/BUILD.
build_fuzzers() (
    local compiler=clang driver=-fsanitize=fuzzer flags
    # The depth of the stack and the targets of calls would only swell the corpus.
    local traced='-fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth,indirect-calls'
    local counted=-fsanitize-coverage=inline-8bit-counters,pc-table
    case $1 in
    libfuzzer) flags="-O1 $traced -fsanitize=address,undefined -fno-sanitize-recover=all" ;;
    msan) flags="-O1 $traced -fsanitize=memory $FOR_MSAN" ;;
    fast) flags="-O2 $counted" ;;
    # Without optimisation, an edge is a branch of the source, and is counted once.
    merge) flags="-O0 $counted" ;;
    afl) compiler=afl-clang-fast flags=-O2 ;;
    cmplog)
        compiler=afl-clang-fast flags=-O1
        export AFL_LLVM_CMPLOG=1
        ;;
    replay) compiler=cc flags='-O1 -g' driver= ;;
    esac
    [[ -f $BUILDS/$1/build.ninja ]] ||
        quietly cmake -S . -B "$BUILDS/$1" -G Ninja -DCMAKE_BUILD_TYPE=Fuzz \
            -DCMAKE_C_COMPILER="$compiler" -DCMAKE_C_FLAGS="-g1 $flags" \
            -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld \
            -DDBMEND_FUZZ_ENGINE="$driver" -DBUILD_TESTING="$([[ $driver ]] && echo OFF || echo ON)"
    quietly ninja -C "$BUILDS/$1" -j "$cores" "${@:2}"
)

# run_fuzzer PROGRAM TARGET ARGUMENT... runs a libFuzzer program.
run_fuzzer() {
    local dictionary most_mib=128
    dictionary=$(dictionary_of "$2")
    # libarchive reserves any dictionary that a header asks for, before it can be refused.
    [[ $2 != archives ]] || most_mib=8192
    # The entropic schedule of clang 14 spends half the time on its own lists.
    "${launch[@]}" "$1" ${dictionary:+"-dict=$dictionary"} -timeout=20 -malloc_limit_mb="$most_mib" \
        -print_final_stats=1 -entropic=0 -reload=0 "${@:3}"
}

# run_libfuzzer BUILD TARGET ARGUMENT...
run_libfuzzer() {
    run_fuzzer "$BUILDS/$1/fuzzers/$2" "${@:2}"
}

# executions_in LIBFUZZER_LOG
executions_in() {
    awk '/^stat::number_of_executed_units/ { count = $2 } END { print count + 0 }' "$1"
}

# run_afl TARGET ARGUMENT... A seed that crashes must fail the run, and trimming breaks checksums.
run_afl() {
    local settings=(AFL_EXIT_ON_SEED_ISSUES=1 AFL_DISABLE_TRIM=1 AFL_FAST_CAL=1) dictionary
    dictionary=$(dictionary_of "$1")
    [[ " any $FORMATS " != *" $(input_of "$1") "* ]] ||
        settings+=("AFL_CUSTOM_MUTATOR_LIBRARY=$BUILDS/replay/fuzz/libdbmend-mutator.so")
    env "${settings[@]}" afl-fuzz -t 5000 ${dictionary:+-x "$dictionary"} "${@:2}"
}

# why_failed LOG prints the line that says it best.
why_failed() {
    grep -a -m 1 -E 'requirement failed|runtime error|SUMMARY' "$1" | sed "s|$PWD/||g" ||
        echo "see $1"
}

# on_every_core COMMAND... runs it with each line of standard input as its last words, on every core.
on_every_core() {
    local words running=0 status=0
    while read -r -a words; do
        ((running++ < cores)) || wait -n || status=1
        "$@" "${words[@]}" </dev/null &
    done
    for ((running = running < cores ? running : cores; running > 0; running--)); do
        wait -n || status=1
    done
    return "$status"
}
