#!/bin/bash
# ci/setup on a pretended system: its PATH has a few tools, and stand-ins that only take notes.
source "$(dirname "$0")/common.sh"

mkdir ci bin
cp "$root/ci/setup" ci/
printf '%s\n' 'one  here  grep' 'two  here  grep' 'two  zebra  zebra' 'two  ant  ant.h' >ci/packages
for tool in dirname env grep paste sort tail; do
    ln -s "$(command -v "$tool")" bin/
done

# pretend COMMAND SCRIPT
pretend() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

# expect_setup GROUP STATUS LAST_MESSAGE CALLS
expect_setup() {
    local status=0
    : >calls
    PATH=$scratch/bin ci/setup "$1" >out 2>err || status=$?
    expect status "$2" "$status"
    expect 'standard output' '' "$(cat out)"
    expect message "$3" "$(tail -n 1 err)"
    expect calls "$4" "$(sed -E 's/ -q .*Retries=3//' calls)"
}

installs=$'apt-get update\napt-get install --no-install-recommends ant zebra'

expect_setup one 0 '' ''
expect_setup three 2 "dbmend: ci/packages has no group 'three'" ''
expect_setup two 2 "dbmend: install your system's counterparts of these Debian packages: ant zebra" ''

pretend apt-get 'echo apt-get "$@" >>calls'
pretend id 'echo 0'
expect_setup two 0 'dbmend: installing ant zebra' "$installs"

pretend id 'echo 1000'
expect_setup two 2 'dbmend: as root, run: apt-get install ant zebra' ''

pretend sudo 'printf "sudo " >>calls; exec "$@"'
expect_setup two 0 'dbmend: installing ant zebra (with sudo)' "${installs//apt-get/sudo apt-get}"

pretend sudo 'exit 1'
expect_setup two 2 'dbmend: that failed; as root, run: apt-get install ant zebra' ''
