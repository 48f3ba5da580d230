# How the benchmark measures a command, and prints a table.
# shellcheck shell=bash

readonly MIB=$((1 << 20))

row() {
    printf '| %s ' "$@"
    echo '|'
}

heading() {
    row "$@"
    printf '|---%.0s' "$@"
    echo '|'
}

# calc DECIMALS EXPRESSION
calc() {
    awk "BEGIN { printf \"%.$1f\", $2 }"
}

# race RUNS COMMAND... sets `best` to the least milliseconds that each takes. The commands take turns
# three times, so that a busy moment does not fall on one of them alone.
race() {
    local turn
    for turn in 1 2 3; do
        quietly hyperfine --shell none --ignore-failure --runs "$1" --export-json "$turn.json" "${@:2}"
    done
    # shellcheck disable=SC2034 # for the caller
    mapfile -t best < <(jq -s 'map(.results | map(.min)) | transpose[] | min * 1000' [123].json)
}

# expect STATUSES COMMAND... ends the benchmark unless the exit code is one of these digits.
expect() {
    local status=0
    "${@:2}" >/dev/null 2>stderr || status=$?
    [[ $status == ["$1"] ]] && return
    echo "${*:2} exited with $status, not [$1]:" >&2
    tail -n 3 stderr >&2
    exit 1
}

# weigh STATUSES COMMAND... sets the `seconds` of processor time and the `peak` resident KiB.
weigh() {
    local user system TIMEFORMAT='%3U %3S'
    # Only the shell gives milliseconds.
    { time expect "$1" env time -q -o memory -f %M "${@:2}" 2>&4; } 4>&2 2>usage
    read -r user system <usage
    # shellcheck disable=SC2034 # for the caller
    read -r peak <memory
    # shellcheck disable=SC2034
    seconds=$(calc 3 "$user + $system")
}

# The same for dbmend, with no more than 64 MiB of data and 2 minutes.
weigh_capped() {
    weigh "$1" prlimit --data=$((64 * MIB)) --cpu=120 dbmend "${@:2}"
}

# spoil FILE OFFSET overwrites 4 KiB with noise.
spoil() {
    generate cdb 8192 flip=1 >noise
    dd if=noise of="$1" bs=4096 skip=1 count=1 seek="$2" oflag=seek_bytes conv=notrunc status=none
}
