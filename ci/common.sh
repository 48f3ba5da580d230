# What the scripts in ci/ share. They run from the project's root.
# shellcheck shell=bash

cores=$(nproc)
stages_at_once=1

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# configure NAME COMPILER [CMAKE_ARGUMENT...] prepares build/ci/NAME. Two stages may share that
# folder, so the caller holds a lock on it until the caller ends or configures another.
configure() {
    mkdir -p "build/ci/$1"
    exec 8>"build/ci/$1/lock"
    flock 8
    local linker=()
    # With a sanitizer's runtime in each program, GNU ld takes as long as the compiler.
    [[ $2 != clang ]] || linker=(-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld)
    quietly cmake -S . -B "build/ci/$1" -G Ninja -DCMAKE_C_COMPILER="$2" -DDBMEND_WERROR=ON \
        -DBUILD_TESTING=ON -DDBMEND_TEST_MAY_SKIP=OFF -DDBMEND_TEST_WRAPPER= \
        "${linker[@]}" "${@:3}"
}

# compile NAME [TARGET...]
compile() {
    ninja -C "build/ci/$1" -j "$cores" -k 0 --quiet "${@:2}"
}

# build NAME COMPILER [CMAKE_ARGUMENT...]
build() {
    configure "$@"
    compile "$1"
}

# run_tests NAME [CTEST_ARGUMENT...] lists only the tests that do not pass.
run_tests() {
    ctest --test-dir "build/ci/$1" -j "$cores" --output-on-failure --no-tests=error \
        --no-label-summary "${@:2}" 8>&- |
        grep -aEv '^ +Start +[0-9]+: |^Internal ctest|^Test project|^$|Test +#[0-9]+: .* Passed '
}

# run_stage NAME RESULTS leaves a line of the summary in the file RESULTS/NAME.
run_stage() (
    echo "== $1"
    local TIMEFORMAT='%R %U %S' LC_NUMERIC=C verdict=passed
    # Inside a condition, bash would ignore the stage's `set -e`.
    set +e
    { time { (set -e; "stage_$1") 2>&1; }; } 2>"$2/$1.time"
    # shellcheck disable=SC2181 # see above
    (($? == 0)) || verdict=FAILED
    awk -v name="$1" -v verdict="$verdict" \
        'END { printf "%-12s %s %4.0f s, %4.0f s of CPU\n", name, verdict, $1, $2 + $3 }' \
        "$2/$1.time" >"$2/$1"
)

# Stages that overlap fill each other's idle moments. Each shows its output when it ends.
overlap_stages() {
    local results=$1 name running=0
    for name in "${@:2}"; do
        ((running++ < stages_at_once)) || wait -n
        (
            # bash makes a background job deaf to Ctrl-C.
            trap - INT QUIT
            run_stage "$name" "$results" >"$results/$name.log"
            cat "$results/$name.log"
        ) &
    done
    wait
}

# run_stages NAME... calls each stage_NAME, goes on past a failure, and ends with a summary.
run_stages() (
    local name results
    for name; do
        declare -F "stage_$name" >/dev/null || {
            echo "$0: no stage '$name'; there are: $(compgen -A function stage_ | cut -c 7- | xargs)" >&2
            exit 2
        }
    done
    results=$(mktemp -d)
    trap 'rm -rf "$results"' EXIT
    if ((stages_at_once > 1 && $# > 1)); then
        echo "Running $*: $stages_at_once at a time"
        overlap_stages "$results" "$@"
    else
        for name; do
            run_stage "$name" "$results"
        done
    fi
    echo
    cd "$results" || exit
    cat "$@"
    (($(cat "$@" | grep -c ' passed ') == $#))
)
