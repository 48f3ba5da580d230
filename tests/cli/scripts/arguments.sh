#!/bin/bash
# Help, mistakes on the command line, and the order of exit codes.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

cp "$valid/host.ndb" "$mendable" "$lossy" .

run 0 --version
[[ $(<"$out") =~ ^dbmend\ [0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "no version"
run 0 --help
mapfile -t commands < <(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' "$out")
same "${commands[*]:0:2}" "check repair"
for command in "${commands[@]}"; do
    run 0 "$command" --help
    says "Usage: dbmend $command"
    [[ $(<"$out") == *$'\nExamples:'*"dbmend $command"* ]] || fail "$command has no example"
done

refuses "Usage: dbmend COMMAND"
refuses "did you mean 'check'?" chekc host.ndb
refuses "as in 'dbmend check PATH'" host.ndb
refuses "did you mean '--in-place'?" repair --inplace host.ndb
refuses "did you mean '--strict'?" check -strict host.ndb
refuses "did you mean 'repair'?" fix host.ndb
refuses "did you mean '--version'?" -v
refuses "check has no flag '--csv'; dump has it" check --csv host.ndb
refuses "dump has no flag '--reference'; repair has it" dump host.ndb --reference host.ndb
refuses "did you mean '--report json'?" check --json host.ndb
refuses "did you mean '--report html'?" check --format html host.ndb
refuses "--format takes cdb, nabladb, cydb or dr4, not 'html'" dump --format html host.ndb
refuses "did you mean '--csv'?" dump --format csv host.ndb
refuses "did you mean 'nabladb'?" check --format ndb host.ndb
refuses "--strict takes no value" check --strict=yes host.ndb
refuses "it prints to standard output, so use '> FILE'" dump host.ndb -o host.jsonl
refuses "it always reads a folder to its full depth" check -r .
refuses "check has no flag '-z'; see 'dbmend check --help'" check -z host.ndb
refuses "'dbmend explain | grep ^cydb' lists its codes" explain cydb
refuses "did you mean 'json'?" check --report jsno host.ndb
refuses "--format takes cdb, nabladb, cydb or dr4, not 'sqlite'" check --format sqlite host.ndb
refuses "--jobs must be from 1 to 256" check -j0 host.ndb
refuses "--max-findings takes a number" check --max-findings -1 host.ndb
refuses "--max-growth takes a number" repair --dry-run --max-growth 99999999999G host.ndb
refuses "--max-record must be from 1024" check --max-record 2G host.ndb
refuses "--output needs a value" repair host.ndb -o
refuses "check needs a file" check
refuses "-o OUT, --in-place or --dry-run" repair host.ndb
refuses "exclude each other" repair host.ndb -o x --in-place
refuses "-o needs a file" repair host.ndb -o -
refuses "cannot be repaired in place" repair - --in-place
refuses "only once" check - -
refuses "needs --files-from" check -0 host.ndb
refuses "absent.ndb: No such file or directory" check absent.ndb
refuses "absent.cydb: No such file or directory" repair host.ndb --dry-run --reference absent.cydb

cp host.ndb ./-x.ndb
refuses "put ./ before a path that starts with -" check -x.ndb
cp host.ndb ./-q
run 0 check --report json -- -q
json .path -q
POSIXLY_CORRECT=1 run 0 check host.ndb --max-record 1KiB -q
same "$(cat "$out" "$err")" ""

: >empty.ndb
run 0 repair --dry-run host.ndb damaged.ndb
run 3 repair --dry-run damaged.cdb damaged.ndb
run 1 repair --dry-run damaged.cdb empty.ndb damaged.cdb
run 2 repair --dry-run absent.ndb empty.ndb damaged.cdb

# Bytes behind the end tag are a warning.
printf old >>host.ndb
run 0 check host.ndb
run 1 check host.ndb --strict
run 0 repair host.ndb --strict -o strict.ndb
identical strict.ndb "$valid/host.ndb"

printf '{"format":"cdb"}\n{"command":"a","packages":["%s"]}\n' "$(printf 'p%.0s' {1..5000})" |
    run 0 build - -o long.cdb
refuses "raise it with --max-record" check long.cdb --max-record 4K
run 0 check long.cdb --max-record 8k
head -c -20 "$valid/load.cydb" >short.cydb
refuses "raise it with --max-growth" repair short.cydb -o grown.cydb --max-growth 1
[[ ! -e grown.cydb ]] || fail "a refused repair was written"

code=0
"$DBMEND" check host.ndb >/dev/full 2>"$err" || code=$?

same "$code" 2
complains "standard output: No space left on device"
