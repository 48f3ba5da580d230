# The sections that time dbmend beside cksum, on cached files.
# shellcheck shell=bash disable=SC2154 # measure.sh sets the results

# What `generate` is given, and what it then writes.
readonly SHAPES=(
    'cdb: CDB'
    'cdb varied: CDB, varied'
    'cdb foreign: CDB, hardly any ASCII'
    'nabladb: NablaDB'
    'nabladb varied: NablaDB, varied'
    'nabladb foreign: NablaDB, hardly any ASCII'
    'cydb: CYDB, 4 integers and bools'
    'floats: CYDB, 4 floats'
    'narrow: CYDB, 1 bool'
    'wide: CYDB, 300 fields'
    'dr4: dr4 0.0.0, 32 bits'
    'tiny: dr4 0.0.1, 8 bits'
    'mixed: dr4 1.0.0, 16 bits'
    'mixed varied: dr4 1.0.0, 16 bits, varied'
)

# write_shape SHAPE BYTES [CHANGE]
write_shape() {
    local words
    read -r -a words <<<"${1%%:*}"
    generate "${words[0]}" "$2" "${words[@]:1}" "${@:3}" >file
    # Writing back would take a core from the runs.
    sync file
}

# race_salvage COMMAND times a repair, which must lose data or guess.
race_salvage() {
    race 1 "$1"
    expect 0 jq -e '.results[0].exit_codes == [3]' 1.json
}

section_check() {
    local shape cksum cells all_cores repair='dbmend repair --dry-run -j 1 file'
    heading '256 MiB' 'cksum, ms' 'check -j 1' 'repair -j 1, one place' \
        'repair -j 1, noise in every 64 KiB' "check, $cores cores"
    for shape in "${SHAPES[@]}"; do
        write_shape "$shape" $((256 * MIB))
        expect 0 dbmend check file
        race 2 'cksum file' 'dbmend check -j 1 file' 'dbmend check file'
        cksum=${best[0]}
        cells=("$(calc 0 "$cksum")" "$(calc 2 "${best[1]} / $cksum")")
        all_cores=$(calc 2 "${best[2]} / $cksum")
        spoil file $((128 * MIB))
        race_salvage "$repair"
        cells+=("$(calc 1 "${best[0]} / $cksum")")
        write_shape "$shape" $((256 * MIB)) noise=65536
        race_salvage "$repair"
        row "${shape#*: }" "${cells[@]}" "$(calc 1 "${best[0]} / $cksum")" "$all_cores"
    done
}

section_dump() {
    local shape size
    heading '32 MiB' 'JSON, MB' 'MB/s' 'Aim'
    for shape in "${SHAPES[@]}"; do
        [[ $shape =~ ^(cdb|nabladb|cydb|floats|dr4|mixed): ]] || continue
        write_shape "$shape" $((32 * MIB))
        expect 0 dbmend check file
        size=$(dbmend dump file | wc -c)
        race 1 'dbmend dump file'
        row "${shape#*: }" "$(calc 0 "$size / 1e6")" "$(calc 0 "$size / 1e3 / ${best[0]}")" \
            "$([[ $shape == floats:* ]] && echo 50 || echo 200)"
    done
}

# compare NAME RUNS BASELINE COMMAND
compare() {
    race "${@:2}"
    row "$1" "$(calc 2 "${best[0]}")" "$(calc 2 "${best[1]}")" \
        "$(calc 2 "${best[1]} / ${best[0]}")"
}

section_files() {
    local kind folder baseline="sh -c 'find tree -type f | xargs cksum'"
    heading Job 'cksum, ms' 'dbmend, ms' Ratio
    for kind in cdb nabladb cydb dr4; do
        write_shape "$kind" 2000
        expect 0 dbmend check file
        compare "check, one $kind file" 100 'cksum file' 'dbmend check file'
        for folder in tree/{0..9}/{0..9}; do
            mkdir -p "$folder"
            tee "$folder/$kind"{1..250} <file >/dev/null
        done
    done
    sync --file-system tree
    expect 0 dbmend check tree
    compare 'check, 100,000 files' 1 "$baseline" 'dbmend check tree'
    compare 'repair --dry-run, the same' 1 "$baseline" 'dbmend repair --dry-run tree'
}

section_carve() {
    heading Image 'cksum, ms' 'carve, ms' Ratio
    head -c 1G /dev/urandom >image
    sync image
    compare '1 GiB of noise' 2 'cksum image' 'dbmend carve image --dry-run'
}
