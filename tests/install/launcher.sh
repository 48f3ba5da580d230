#!/bin/bash
# The launcher builds once, leaves the caller's folder and streams alone, and notices changes.
source "$(dirname "$0")/common.sh"

build_quickly
copy_project_to 'a checkout'
ln -s 'a checkout/dbmend' link

./link --version >first.out 2>first.err &
first=$!
'a checkout/dbmend' check - --report json <whole.cdb >second.out 2>second.err
wait "$first"
expect 'standard output' "$("$DBMEND" --version)" "$(cat first.out)"
expect 'records on standard input' 2 "$(jq .records second.out)"
expect progress "dbmend: building in $(pwd -P)/a checkout/build/launcher" "$(cat ./*.err)"
expect 'test packages looked for' '' "$(grep -i cmocka 'a checkout/build/launcher/tree/CMakeCache.txt')"

expect_program_repairs ./link
readme_command=$(grep -m 1 '^\./dbmend repair ' "$root/README.md")
(cd 'a checkout' && eval "$readme_command && $readme_command && ./dbmend check mended.*")
expect 'a quiet run' 1 "$(./link check -q cut.cdb 2>&1 || echo $?)"

echo '#error a change' >>'a checkout/cli/main.c'
expect 'the exit code of a failed build' 2 "$(./link --version 2>failure || echo $?)"
grep '#error a change' failure
