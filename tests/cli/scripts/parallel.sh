#!/bin/bash
# The recipe for several machines in docs/commands.md, with local workers.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

command -v parallel >/dev/null || exit 77
mkdir data bin
tee data/{100..399}.ndb "data/it's here.ndb" <"$valid/host.ndb" >/dev/null
tee data/{100..199}.cdb <"$lossy" >/dev/null
ln -s "$DBMEND" bin/dbmend

# ":" is the local machine. Small blocks make several jobs of this short list.
# shellcheck disable=SC2016 # the backticks are the page's
sed -n '/^## Several machines/,$p' "$tests/../../docs/commands.md" |
    sed -n '/^```sh/,/^```$/{/^```/!p}' | sed 's/--block [0-9a-zA-Z]*/--block 4k/' >recipe
echo 2/: >hosts
HOME=$PWD PATH=$PWD/bin:$PATH bash recipe >summary

run 1 check "$PWD/data" --report json
same "$(sort audit.jsonl | cksum)" "$(sort "$out" | cksum)"
same "$(tr -s ' ' <summary | paste -sd '')" " 100 damaged 301 valid"
