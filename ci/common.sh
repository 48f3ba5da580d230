# What ci/test, ci/lint and ci/cross share. They run from the project's root.
# shellcheck shell=bash

cores=$(nproc)

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# configure NAME COMPILER [CMAKE_ARGUMENT...] prepares build/ci/NAME.
configure() {
    quietly cmake -S . -B "build/ci/$1" -G Ninja -DCMAKE_C_COMPILER="$2" -DDBMEND_WERROR=ON \
        -DBUILD_TESTING=ON -DDBMEND_TEST_WRAPPER= "${@:3}"
}

# build NAME COMPILER [CMAKE_ARGUMENT...] also compiles it.
build() {
    configure "$@"
    ninja -C "build/ci/$1" -j "$cores" -k 0 --quiet
}

# The plain clang build, whose compile commands clang-tidy also reads.
build_with_clang() {
    build clang clang -DCMAKE_BUILD_TYPE=Release
}

# run_tests NAME [CTEST_ARGUMENT...]
run_tests() {
    ctest --test-dir "build/ci/$1" -j "$cores" --output-on-failure --no-tests=error \
        --no-label-summary "${@:2}" | grep -Ev '^ +Start +[0-9]+: |^Internal ctest|^$'
}

# run_stages NAME... calls each stage_NAME, goes on past a failure, and ends with a summary.
run_stages() {
    local name started status summary='' failed=0
    for name; do
        declare -F "stage_$name" >/dev/null || {
            echo "$0: no stage '$name'; there are: $(compgen -A function stage_ | cut -c 7- | xargs)" >&2
            exit 2
        }
    done
    for name; do
        echo "== $name"
        started=$SECONDS
        # Inside a condition, bash would ignore the stage's `set -e`.
        set +e
        (
            set -e
            "stage_$name"
        )
        status=$?
        set -e
        local verdict=passed
        ((status == 0)) || verdict=FAILED failed=1
        summary+=$(printf '%-12s %s %4d s' "$name" "$verdict" $((SECONDS - started)))$'\n'
    done
    printf '\n%s' "$summary"
    return "$failed"
}
