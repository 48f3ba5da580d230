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

# write_shape SHAPE BYTES
write_shape() {
    local kind change
    read -r kind change <<<"${1%%:*}"
    generate "$kind" "$2" ${change:+"$change"} >file
    # Writing back would take a core from the runs.
    sync file
    expect 0 dbmend check file
}

section_check() {
    local shape cksum cells
    heading '256 MiB' 'cksum, ms' check 'check -j 1' 'repair --dry-run'
    for shape in "${SHAPES[@]}"; do
        write_shape "$shape" $((256 * MIB))
        race 3 'cksum file' 'dbmend check file' 'dbmend check -j 1 file'
        cksum=${best[0]}
        cells=("$(calc 0 "$cksum")" "$(calc 2 "${best[1]} / $cksum")" "$(calc 2 "${best[2]} / $cksum")")
        spoil file $((128 * MIB))
        expect 3 dbmend repair --dry-run file
        race 2 'dbmend repair --dry-run file'
        row "${shape#*: }" "${cells[@]}" "$(calc 1 "${best[0]} / $cksum")"
    done
}

section_dump() {
    local shape size
    heading '32 MiB' 'JSON, MB' 'MB/s' 'Aim'
    for shape in "${SHAPES[@]}"; do
        [[ $shape =~ ^(cdb|nabladb|cydb|floats|dr4|mixed): ]] || continue
        write_shape "$shape" $((32 * MIB))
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
        compare "check, one $kind file" 100 'cksum file' 'dbmend check file'
        for folder in tree/{0..9}/{0..9}; do
            mkdir -p "$folder"
            tee "$folder/$kind"{1..250} <file >/dev/null
        done
    done
    sync --file-system tree
    expect 0 dbmend check tree
    compare 'check, 100,000 files' 2 "$baseline" 'dbmend check tree'
    compare 'repair --dry-run, the same' 2 "$baseline" 'dbmend repair --dry-run tree'
}

# What an image is filled with: a name, and the text for printf that is repeated.
readonly DECOYS=(
    'CDB headers: \177COMMDB\177\1\0\0\0'
    'NablaDB headers that claim 4 GiB: _NABLADB\377\377\377\377\0\0\0\0\14\2\0\0\0\0\0\360\0a\0'
    'CYDB magics: CYDB01\0\0'
    'dr4 headers: S^y\1\0\0\40\0'
)

section_carve() {
    local decoy size
    heading Image 'cksum, ms' 'carve, ms' Ratio
    head -c 1G /dev/urandom >image
    sync image
    compare '1 GiB of noise' 3 'cksum image' 'dbmend carve image --dry-run'
    echo
    heading 'Nothing but' '4 MiB' '16 MiB'
    for decoy in "${DECOYS[@]}"; do
        local cells=()
        # shellcheck disable=SC2059 # it is a format
        printf "${decoy#*: }" >image
        for size in 4 16; do
            while (($(wc -c <image) < size * MIB)); do
                cat image image >twice
                head -c $((size * MIB)) twice >image
            done
            weigh_capped 1 carve image --dry-run
            cells+=("$seconds s, $((peak / 1024)) MiB")
        done
        row "${decoy%%:*}" "${cells[@]}"
    done
}
