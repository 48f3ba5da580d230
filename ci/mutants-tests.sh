# For ci/mutants: runs one test against other objects than the library's, and knows which tests
# reach a line. The build is in $BUILD, and is never changed: each caller links the few programs
# that it needs into a folder of its own.
# shellcheck shell=bash

readonly FUZZ_TESTS='^(replay|mutate)\.'
# A mutant may loop or allocate without end.
readonly MOST_KIB=4000000 TIMES_USUAL=10 SPARE_SECONDS=3 TIMES_CPU=20
readonly BRIEF_MILLISECONDS=1000

declare cores
declare -A test_commands test_programs test_labels test_milliseconds

# Fails if a job has. bash may forget one that has ended, and then says 127.
await_free_core() {
    while (($(jobs -rp | wc -l) >= cores)); do
        wait -n || (($? == 127))
    done
}

object_of() {
    echo "CMakeFiles/dbmend_objects.dir/$1.o"
}

# command_for OUTPUT prints how the build makes it.
command_for() {
    grep -m 1 -F -e "-o $1 " "$BUILD/commands"
}

# link_test NAME FOLDER FILE... The linker takes from the library only what the FILEs lack.
link_test() {
    local program=${test_programs[$1]} folder=$2 command
    [[ ! -e $folder/$program ]] || return 0
    shift 2
    mkdir -p "$folder/${program%/*}"
    command=$(command_for "$program")
    (cd "$BUILD" && eval "${command/"-o $program "/'-o "$folder/$program" "$@" '}")
}

# passes NAME FOLDER SECONDS counts seconds of CPU, so that a busy machine fails no test.
passes() (
    local program=${test_programs[$1]} runner=''
    ulimit -S -t "$3" -c 0
    if [[ ${sanitizers-} ]]; then
        export ASAN_OPTIONS=hard_rss_limit_mb=$((MOST_KIB / 1024)):symbolize=0
        # See ci/test.
        ! setarch -R true || runner='setarch -R'
    else
        ulimit -S -v "$MOST_KIB"
    fi
    mkdir -p "$2/tmp"
    cd "$2" || exit
    export DBMEND=$2/bin/dbmend DBMEND_SOURCE_DIR=$COPY TMPDIR=$2/tmp
    unset UPDATE
    eval timeout -k 1 $(($3 * TIMES_CPU)) "$runner" \
        "${test_commands[$1]/"$BUILD/$program"/"$2/$program"}" || exit
) &>"$2/log" </dev/null

# try_test NAME FOLDER runs it with FOLDER/unit.o, and with $sanitizers if that was built with any.
try_test() {
    local seconds=$((test_milliseconds[$1] * TIMES_USUAL / 1000 + SPARE_SECONDS))
    link_test "$1" "$2" "$2/unit.o" ${sanitizers:+"$sanitizers"} || exit 2
    passes "$1" "$2" "$seconds"
}

# Prints those of the tests that are brief, written in C, and in ci/test's stage with sanitizers.
worth_sanitizers() {
    local name
    for name; do
        [[ ${test_labels[$name]} =~ plain|script ]] ||
            ((test_milliseconds[$name] > BRIEF_MILLISECONDS)) || echo "$name"
    done
}

fail_unchanged() {
    echo "ci/mutants: $1 fails without a change; see $2/log" >&2
    exit 2
}

# Prints the name, program, labels and command of each test, but for those that only one build runs.
list_tests() {
    ctest --test-dir "$BUILD" -LE '^(once|privileged)$' --show-only=json-v1 |
        jq -r --arg build "$BUILD/" '.tests[] | [.name,
            (.command[0] | if startswith($build) then ltrimstr($build) else "bin/dbmend" end),
            "[\([.properties[] | select(.name == "LABELS") | .value[]] | join(","))]",
            (.command | @sh)] | join(" ")'
}

# survey_test NAME runs it on the unchanged library, and notes its time and the lines that it runs.
# The notes stand until its program or the library changes.
survey_test() {
    local notes=$BUILD/survey/$1 counting=$BUILD/../reach/libdbmend_internal.a subject
    local TIMEFORMAT='%3U %3S' LC_NUMERIC=C
    subject=$(cat "$BUILD/${test_programs[$1]}" "$counting" | cksum)
    [[ $subject != "$(cat "$notes.subject" 2>/dev/null)" ]] || return 0
    rm -rf "$notes" "$notes".{subject,time}
    link_test "$1" "$notes" -fprofile-instr-generate "$counting"
    { time LLVM_PROFILE_FILE=$notes/%1m.profraw passes "$1" "$notes" 600; } 2>"$notes/time" ||
        fail_unchanged "$1" "$notes"
    : >"$notes.lines"
    if [[ $(find "$notes" -name '*.profraw' -size +0) ]]; then
        llvm-profdata merge -sparse -o "$notes/profile" "$notes"/*.profraw
        llvm-cov export -format=lcov -skip-functions -num-threads=1 -instr-profile="$notes/profile" \
            "$notes/${test_programs[$1]}" 2>/dev/null | awk -F '[:,]' -v root="$COPY/" '
                $1 == "SF" { file = substr($2, length(root) + 1) }
                $1 == "DA" && file ~ /\.c$/ { print file, $2, $3 }' >"$notes.lines"
    fi
    awk '{ printf "%d\n", 1000 * ($1 + $2) }' "$notes/time" >"$notes.time"
    rm -rf "$notes"
    echo "$subject" >"$notes.subject"
}

survey_tests() {
    local name
    for name in "${!test_commands[@]}"; do
        await_free_core
        survey_test "$name" &
    done
    wait
    for name in "${!test_commands[@]}"; do
        test_milliseconds[$name]=$(<"$BUILD/survey/$name.time")
    done
}

prepare_tests() {
    local name program labels command
    # Changed code warns, and would not be tried at all with warnings as errors.
    local options=(clang -DCMAKE_BUILD_TYPE=Mutated -DDBMEND_WERROR=OFF)
    configure reach "${options[@]}" -DBUILD_TESTING=OFF -DDBMEND_BUILD_TOOLS=OFF \
        -DCMAKE_C_FLAGS='-O1 -w -fprofile-instr-generate -fcoverage-mapping'
    compile reach dbmend_internal
    # The program's sandbox has to let it write its counts.
    build mutants "${options[@]}" \
        -DCMAKE_C_FLAGS="-O1 -w -DINSTRUMENTED_BUILD_FOLDER='\"$BUILD/survey\"'"
    ninja -C "$BUILD" -t commands >"$BUILD/commands"
    while read -r name program labels command; do
        test_labels[$name]=$labels
        test_programs[$name]=$program
        test_commands[$name]=$command
    done < <(list_tests)
    survey_tests
}

# tests_reaching FILE LINE prints the fuzz targets and then the other tests. In each group, those
# come first that take least time for how often they run the line. A line outside every function
# may matter to any test that runs its file, and a file without functions to any test at all.
tests_reaching() (
    cd "$BUILD/survey" || exit
    grep -H "^$1 " -- *.lines | awk -v line="$2" -v fuzz="${FUZZ_TESTS/\\./[.]}" \
        -v names="${!test_commands[*]}" '
        { sub(/\.lines:.*/, "", $1); in_file[$1] += $3 }
        $2 == line { is_code = 1; on_line[$1] = $3 }
        END {
            for (i = split(names, list, " "); i > 0; i--) {
                name = list[i]
                runs = is_code ? on_line[name] : NR ? in_file[name] : 1
                getline time <(name ".time")
                close(name ".time")
                if (runs > 0)
                    printf "%d %d %s\n", name !~ fuzz, 100 * (time + 50) / log(1 + runs) ^ 2, name
            }
        }' | sort -k 1,1n -k 2,2n | cut -d ' ' -f 3
)
