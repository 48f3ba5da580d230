# The sections that show how time and memory grow, and that they stay under their caps.
# shellcheck shell=bash disable=SC2154 # measure.sh sets the results

# Adds the seconds of check, dump and repair to `cells`, and then the most MiB that one took.
weigh_commands() {
    local command most=0 times=()
    for command in check dump 'repair --dry-run'; do
        # shellcheck disable=SC2086 # a command and its flag
        weigh_capped 013 $command file
        times+=("$seconds")
        most=$((peak > most ? peak : most))
    done
    cells+=("${times[0]} / ${times[1]} / ${times[2]}" "$(calc 0 "$most / 1024")")
}

# weigh_list FILE MEBIBYTES measures each file of the list at this size, and at 10 times it.
weigh_list() {
    local words size cells
    heading File "$2 MiB: check / dump / repair, s" 'Peak MiB' "$((10 * $2)) MiB" 'Peak MiB'
    while read -r -u 3 -a words; do
        cells=()
        for size in "$2" $((10 * $2)); do
            generate "${words[1]}" $((size * MIB)) "${words[@]:2}" >file
            weigh_commands
        done
        row "${words[0]}" "${cells[@]}"
    done 3< <(grep '^[a-z]' "$1")
}

section_hostile() {
    weigh_list "$bench/hostile.txt" 2
}

section_memory() {
    weigh_list "$bench/heavy.txt" 20
}

# refuse WORDS ARGUMENT... adds the cost of a refusal that has these words to `cells`.
refuse() {
    weigh_capped 2 "${@:2}"
    expect 0 grep -e "$1" <(dbmend "${@:2}" 2>&1)
    cells+=("$seconds s, $(calc 0 "$peak / 1024") MiB")
}

section_limits() {
    local scale cells
    heading Input 'At this size' 'At 10 times'
    cells=()
    for scale in 1 10; do
        generate cdb 1 repeat=0161ffffff7f61 fill=$((scale * 20 * MIB)) >file
        refuse --max-record check file
    done
    row 'A record of 20 MiB' "${cells[@]}"
    cells=()
    for scale in 1 10; do
        head -c 4096 <(generate cydb $((scale * 1024 * MIB))) >file
        refuse --max-growth repair --dry-run file
    done
    row 'A table of 4 KiB whose header claims 1 GiB' "${cells[@]}"
    cells=()
    for scale in 1 10; do
        mkdir -p "$(printf 'd/%.0s' $(seq $((scale * 300))))"
        refuse deep check d
    done
    row 'Folders 300 deep' "${cells[@]}"
}

section_strict() {
    local kind size records plain
    heading 'Names of 12 bytes' Records 'check --strict, s' 'Peak MiB' 'Bytes for each record'
    for kind in cdb nabladb; do
        for size in 8 80; do
            generate "$kind" $((size * MIB)) distinct >file
            records=$(dbmend check --report json file | jq .records)
            weigh 0 dbmend check file
            plain=$peak
            weigh 0 dbmend check --strict file
            row "$kind" "$records" "$seconds" "$(calc 0 "$peak / 1024")" \
                "$(calc 0 "($peak - $plain) * 1024 / $records")"
        done
    done
}

section_huge() {
    local kind size cells command
    heading File Bytes 'First finding at' check 'repair --dry-run' dump
    for kind in cdb nabladb cydb dr4; do
        # NablaDB's data size has 32 bits.
        size=$([[ $kind == nabladb ]] && echo 4095 || echo 4200)
        generate "$kind" $((size * MIB)) >file
        expect 0 dbmend check file
        spoil file $(((size - 1) * MIB))
        cells=("$(stat -c %s file)" "$(jq '.findings[0].offset' <(dbmend check --report json file))")
        for command in check 'repair --dry-run' dump; do
            # shellcheck disable=SC2086 # a command and its flag
            weigh_capped 13 $command file
            cells+=("$(calc 1 "$seconds") s, $(calc 0 "$peak / 1024") MiB")
        done
        row "$kind" "${cells[@]}"
    done
}
