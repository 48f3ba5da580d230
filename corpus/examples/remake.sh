#!/usr/bin/env bash
# Remakes the example databases and their damaged twins, byte for byte. All the data is made up.
# Usage: remake.sh [FOLDER]     The program is $DBMEND, or else the dbmend on PATH.
set -euo pipefail
export LC_ALL=C

dbmend=$(realpath "$(command -v "${DBMEND:-dbmend}")")
cd "${1:-$(dirname "$0")}"

# build FILE, from the dump on standard input
build() {
    rm -f "$1"
    "$dbmend" build - -o "$1" >/dev/null
}

# overwrite FILE TWIN OFFSET, with standard input
overwrite() {
    cp "$1" "$2"
    dd of="$2" bs=1 seek="$3" conv=notrunc status=none
}

driver() {
    cat <<'END'
{"format":"nabladb"}
{"name":"ImageName","type":"utf8","value":"uart16550.drv"}
{"name":"DeviceDriver","type":"bool","value":true}
{"name":"BaudRate","type":"dword","value":115200}
{"name":"IoPort","type":"word","value":1016}
{"name":"Installed","type":"timestamp","value":1700000000}
{"name":"DeviceId","type":"array","value":[{"type":"utf8","value":"ACPI/PNP0500"},{"type":"utf8","value":"ACPI/PNP0501"}]}
END
}

commands() {
    local tool verb
    echo '{"format":"cdb"}'
    echo '{"command":"ed","packages":["line-editor","tiny-tools"]}'
    for tool in map font disk audio photo backup ledger network printer calendar; do
        echo "{\"command\":\"$tool\",\"packages\":[\"$tool\",\"$tool-nightly\"]}"
        for verb in d ctl -cat -diff -info -sync -check -export -convert; do
            echo "{\"command\":\"$tool$verb\",\"packages\":[\"$tool-utils\"]}"
        done
    done
}

# Hourly readings in a ring of 24 slots that has wrapped. The barometer misses one now and then.
weather() {
    local hour warmth pressure raining
    echo '{"format":"cydb","capacity":24,"origin":1699920000,"duration":3600,"fields":[
        {"name":"temperature","type":"f32"},{"name":"humidity","type":"u8"},
        {"name":"pressure","type":"u32"},{"name":"raining","type":"bool"}]}' | tr -d '\n'
    echo
    for ((hour = $1; hour < $1 + 24; hour++)); do
        warmth=$((hour % 24 < 14 ? hour % 24 : 28 - hour % 24))
        pressure=$((101325 - 7 * hour))
        raining=false
        ((hour % 9 != 0)) || pressure=null
        ((hour % 24 < 19)) || raining=true
        printf '{"index":%d,"values":[%d.%d,%d,%s,%s]}\n' "$hour" $((6 + warmth / 2)) \
            $((warmth % 2 * 5)) $((88 - 2 * warmth)) "$pressure" "$raining"
    done
}

events() {
    local n what=(door-opened door-closed lamp-on lamp-off) where=(hall kitchen garage)
    echo '{"format":"dr4","version":"1.0.0","sizer":16}'
    for ((n = 0; n < 12; n++)); do
        printf '{"values":[{"type":"unxt","value":%d},{"type":"cstr","value":"%s"},' \
            $((1700000000 + 317 * n)) "${what[n % 4]}"
        printf '{"type":"cstr","value":"%s"},{"type":"ui08","value":%d}]}\n' \
            "${where[n / 4]}" $((97 - n))
    done
}

driver | build driver.ndb
commands | build commands.cdb
weather 10 | build weather.cydb
weather 31 | build weather-sibling.cydb
events | build events.dr4

# The 6 of uart16550.drv becomes a 7.
printf 7 | overwrite driver.ndb driver-flipped-bit.ndb 40
{ cat driver.ndb && printf 'PNP0400\0\0\0\0\0\0\0\0\0\0'; } >driver-leftovers.ndb
head -c 512 /dev/zero | overwrite commands.cdb commands-zeroed-sector.cdb 1024
sed -z 's/\n/\r\n/g' commands.cdb >commands-crlf.cdb
# The max position, 9, becomes 17.
printf '\021' | overwrite weather.cydb weather-bad-index.cydb 68
head -c 150 /dev/zero | overwrite weather.cydb weather-lost-header.cydb 0
head -c -20 events.dr4 >events-cut.dr4
# The size of the first row, 43, becomes 107.
printf '\153' | overwrite events.dr4 events-bad-size.dr4 8
