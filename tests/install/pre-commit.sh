#!/bin/bash
# The hook, set up as docs/install.md says, passes whole databases and refuses a damaged one.
source "$(dirname "$0")/common.sh"

mkdir bin hooks project
ln -s "$DBMEND" bin/dbmend
export PATH=$scratch/bin:$PATH PRE_COMMIT_HOME=$scratch/cache
cp "$root/.pre-commit-hooks.yaml" hooks/
commit_all hooks

example install.md 'Checking before each commit' |
    sed "s|/path/to/dbmend|$scratch/hooks|; s|COMMIT|'$(git -C hooks rev-parse HEAD)'|" \
        >project/.pre-commit-config.yaml
tee project/{cdb.db,-dash.CDB} <whole.cdb >/dev/null
echo 'Not a database.' >project/notes.txt
commit_all project

cd project
pre-commit run --all-files | grep 'dbmend check\.*Passed'
cp ../cut.cdb cdb.db
git add cdb.db
expect 'the exit code' 1 "$(pre-commit run >../log || echo $?)"
grep '^cdb.db:.*error' ../log
