# The sections whose input is built to be slow, and the bounds that hold for it.
# shellcheck shell=bash disable=SC2154 # measure.sh sets the results

readonly MOST_PACE=0.25 # seconds for each MiB of input, which a copy is part of
readonly MOST_GROWTH=12 # of the time, for ten times the input
readonly TRIES=10       # before a figure counts as past its bound

# The largest figure of each kind so far, and what gave it.
declare -A worst=([pace]=0 [growth]=0) worst_job

is_above() {
    awk "BEGIN { exit !($1 > $2) }"
}

# judge KIND BOUND JOB MEASURE ARGUMENT... adds the least `figure` that MEASURE sets to `cells`.
judge() {
    local try least figure
    for ((try = 0; try < TRIES; try++)); do
        "${@:4}"
        is_above "$figure" "${least-$figure}" || least=$figure
        is_above "$least" "$2" || break
    done
    if is_above "$least" "${worst[$1]}"; then
        worst[$1]=$least
        worst_job[$1]=$3
    fi
    cells+=("$(calc "$([[ $1 == pace ]] && echo 2 || echo 1)" "$least")")
    most=$((peak > most ? peak : most))
}

# measure_pace MEBIBYTES STATUSES ARGUMENT...
measure_pace() {
    weigh_capped "${@:2}"
    figure=$(calc 3 "$seconds / $1")
}

# measure_growth STATUSES ARGUMENT... runs it here and in the folder `large`, one right after the
# other, since the machine's speed drifts.
measure_growth() {
    weigh_capped "$@"
    local small=$seconds
    cd large || exit
    weigh_capped "$@"
    cd .. || exit
    figure=$(calc 3 "$seconds / $small")
}

# judge_pace MEBIBYTES JOB STATUSES ARGUMENT...
judge_pace() {
    judge pace "$MOST_PACE" "$2" measure_pace "$1" "${@:3}"
}

# judge_growth JOB STATUSES ARGUMENT...
judge_growth() {
    judge growth "$MOST_GROWTH" "$1" measure_growth "${@:2}"
}

print_verdict() {
    echo
    echo "Slowest: ${worst[pace]} s a MiB, of at most $MOST_PACE (${worst_job[pace]})"
    echo "Steepest: ${worst[growth]} times as long for ten times the input," \
        "of at most $MOST_GROWTH (${worst_job[growth]})"
    if is_above "${worst[pace]}" "$MOST_PACE" || is_above "${worst[growth]}" "$MOST_GROWTH"; then
        echo "That is past a bound."
        # shellcheck disable=SC2034 # for the caller
        is_past_bounds=1
    fi
    worst=([pace]=0 [growth]=0)
}

# write_files MEBIBYTES KIND CHANGE... writes `file`, and a `copy` that is damaged in other places.
# If the file has no damage of that kind, the copy loses a byte now and then.
write_files() {
    generate "$2" $(($1 * MIB)) "${@:3}" >file
    generate "$2" $(($1 * MIB)) drop=4096 seed=2 "${@:3}" >copy
}

section_hostile() {
    local words name cells most repair=(repair --dry-run file)
    heading 'Seconds a MiB, for 1 MiB' check dump repair 'With a damaged copy' 'With a sound one' \
        'Growth of repair to 10 MiB' 'With a damaged copy' 'Peak MiB'
    while read -r -u 3 -a words; do
        name=${words[0]} cells=() most=0
        write_files 1 "${words[@]:1}"
        generate "${words[1]}" "$MIB" >sound
        judge_pace 1 "check, $name" 01 check file
        judge_pace 1 "dump, $name" 01 dump file
        judge_pace 1 "repair, $name" 013 "${repair[@]}"
        judge_pace 2 "repair with a damaged copy, $name" 013 "${repair[@]}" --fill-from copy
        judge_pace 2 "repair with a sound copy, $name" 013 "${repair[@]}" --fill-from sound
        (mkdir -p large && cd large && write_files 10 "${words[@]:1}")
        judge_growth "repair, $name" 013 "${repair[@]}"
        judge_growth "repair with a damaged copy, $name" 013 "${repair[@]}" --fill-from copy
        row "$name" "${cells[@]}" "$(calc 0 "$most / 1024")"
    done 3< <(grep '^[a-z]' "$bench/hostile.txt")
    print_verdict
}

# What an image is filled with: a name, and the text for printf that is repeated.
readonly DECOYS=(
    'CDB headers: \177COMMDB\177\1\0\0\0'
    'NablaDB headers that claim 4 GiB: _NABLADB\377\377\377\377\0\0\0\0\14\2\0\0\0\0\0\360\0a\0'
    'CYDB magics: CYDB01\0\0'
    'dr4 headers: S^y\1\0\0\40\0'
)

# repeat_image MEBIBYTES
repeat_image() {
    while (($(wc -c <image) < $1 * MIB)); do
        cat image image >twice
        head -c $(($1 * MIB)) twice >image
    done
}

section_decoys() {
    local decoy name cells most
    heading 'carve, on nothing but' 'Seconds a MiB, for 1 MiB' 'Growth to 10 MiB' 'Peak MiB'
    for decoy in "${DECOYS[@]}"; do
        name=${decoy%%:*} cells=() most=0
        # shellcheck disable=SC2059 # it is a format
        printf "${decoy#*: }" >image
        repeat_image 1
        judge_pace 1 "$name" 1 carve image --dry-run
        (mkdir -p large && cp image large && cd large && repeat_image 10)
        judge_growth "$name" 1 carve image --dry-run
        row "$name" "${cells[@]}" "$(calc 0 "$most / 1024")"
    done
    print_verdict
}
