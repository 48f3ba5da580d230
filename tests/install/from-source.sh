#!/bin/bash
# Follows docs/install.md and docs/library.md as they are written, with a home folder of its own.
source "$(dirname "$0")/common.sh"

build_quickly
copy_project_to checkout
export HOME=$scratch/home CMAKE_GENERATOR=Ninja
prefix=$HOME/.local

cd checkout
run_example install.md 'With CMake'
expect 'test packages looked for' '' "$(grep -i cmocka build/release/CMakeCache.txt)"
section install.md 'With CMake' | cut -s -d '|' -f 2 | grep -oE '\b(bin|include|lib|share)/[^`]+' |
    (cd "$prefix" && xargs ls -d)

run_example install.md "Teaching \`file\` the formats" | grep 'weather.cydb: CYDB table'
expect 'a later run of file' ndb "$(file -b --extension corpus/examples/driver.ndb)"

# The package is unpacked here, and not into the system.
sudo() { [[ "$1 $2" == 'apt install' ]] && dpkg-deb -x "$3" ../system; }
export -f sudo
run_example install.md 'As a Debian package'

cd ..
cp checkout/examples/embed/mend.c .
rm -rf checkout
expect_program_repairs "$prefix/bin/dbmend"
expect_program_repairs system/usr/bin/dbmend

PKG_CONFIG_PATH=$prefix/lib/pkgconfig run_example library.md Linking
expect_example_repairs env LD_LIBRARY_PATH="$prefix/lib" ./mend
expect_example_repairs ./mend-static

run_example install.md Uninstalling
expect 'what uninstalling leaves' '' "$(find "$prefix" ! -type d)"
