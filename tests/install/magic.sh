#!/bin/bash
# file(1) names each format, and reads its header.
source "$(dirname "$0")/common.sh"

# expect_description BYTES DESCRIPTION
expect_description() {
    printf '%b' "$1" >sample
    expect description "$2" "$(file -b -m "$root/packaging/dbmend.magic" sample 2>&1)"
}

expect_description '\x7fCOMMDB\x7f\x01\0\0\0' 'Commando CDB database, version 1'
expect_description '\x7fCDB\0\0\0\0' 'Commando CDB database, short magic, version 0'
expect_description '_NABLADB\x09\0\0\0\x78\x56\x34\x02' \
    'NablaDB database, 9 bytes of data, CRC 0x02345678'
expect_description 'CYDB01\0\0\x6e\0\0\0\0\0\0\0\x10\0\0\0\x03\0\0\0' \
    'CYDB table, 3 fields, room for 16 records'
expect_description 'S^y\x01\0\0\x10\0\0\0\0\0' 'dr4 database, version 1.0.0, 16-bit sizes'
expect_description 'S^y\x0e\0\0\0\x01\0\0\0\0\0\0\0\x01\0' 'dr4 database'
expect_description 'CYDB01 is a magic.\n' 'ASCII text'
