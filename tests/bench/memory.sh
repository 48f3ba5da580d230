# The sections that show how memory grows, and that it stays under its cap.
# shellcheck shell=bash disable=SC2154 # measure.sh sets the results

# time_and_memory DECIMALS, of the command that was weighed last.
time_and_memory() {
    echo "$(calc "$1" "$seconds") s, $(calc 0 "$peak / 1024") MiB"
}

# Each file is larger than the cap.
section_memory() {
    local words cells command
    heading '72 MiB' check dump 'repair --dry-run'
    while read -r -u 3 -a words; do
        generate "${words[1]}" $((72 * MIB)) "${words[@]:2}" >file
        cells=()
        for command in check dump 'repair --dry-run'; do
            # shellcheck disable=SC2086 # a command and its flag
            weigh_capped 013 $command file
            cells+=("$(time_and_memory 1)")
        done
        row "${words[0]}" "${cells[@]}"
    done 3< <(grep '^[a-z]' "$bench/heavy.txt")
}

# refuse WORDS ARGUMENT... adds the cost of a refusal that has these words to `cells`.
refuse() {
    weigh_capped 2 "${@:2}"
    expect 0 grep -e "$1" <(dbmend "${@:2}" 2>&1)
    cells+=("$(time_and_memory 2)")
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
            row "$kind" "$records" "$(calc 2 "$seconds")" "$(calc 0 "$peak / 1024")" \
                "$(calc 0 "($peak - $plain) * 1024 / $records")"
        done
    done
}

section_huge() {
    local kind size cells command
    heading File Bytes 'First finding at' check 'repair --dry-run'
    for kind in cdb nabladb cydb dr4; do
        # NablaDB's data size has 32 bits.
        size=$([[ $kind == nabladb ]] && echo 4095 || echo 4200)
        generate "$kind" $((size * MIB)) >file
        spoil file $(((size - 1) * MIB))
        cells=("$(stat -c %s file)" "$(jq '.findings[0].offset' <(dbmend check --report json file))")
        for command in check 'repair --dry-run'; do
            # shellcheck disable=SC2086 # a command and its flag
            weigh_capped 13 $command file
            cells+=("$(time_and_memory 1)")
        done
        row "$kind" "${cells[@]}"
    done
}
