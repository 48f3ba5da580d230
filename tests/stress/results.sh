#!/bin/bash
# What stress finds, keeps and reports.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# The command gets the original, and then just what mutate writes, by path or on standard input.
run 0 mutate original.cdb -o mutants --count 60 --seed 5
cat original.cdb mutants/00000[0-4].cdb >expected
stress 0 none --count 5 --seed 5 -j1 -- sh -c 'cat >>piped'
identical piped expected
same "$(<"$out")" "5 mutants ($(head -n 5 mutants/manifest.jsonl | grep -c '"valid":true') valid): no crash, no hang, and no valid one refused"
stress 0 none --count 5 --seed 5 -j1 -- dd if=@@ of=named oflag=append conv=notrunc
identical named expected
holds none ''

# Words reach the command as they are, and what it leaves beside its input is removed.
# shellcheck disable=SC2016 # for the reader
stress 0 none --count 1 -- sh -c 'echo "${0##*/} $1" >words; touch "$0.lock"' @@ '$(date); *'
# shellcheck disable=SC2016
same "$(<words)" 'input.cdb $(date); *'

# This reader's fate follows from the size, so the counts follow from the mutants.
fates=(0 0 0 0)
while read -r name is_valid; do
    fate=$(($(wc -c <"mutants/$name") % 4))
    [[ $fate == 2 && $is_valid == false ]] || fates[fate]=$((fates[fate] + 1))
done < <(jq -r '"\(.file) \(.valid)"' mutants/manifest.jsonl)
folder=$'-it\'s \e[1m$HOME'
stress 1 "$folder" --count 60 --seed 5 -j1 --report json -- ./reader size @@
json '.status, .mutants, .crashes, .hangs, .refusals, .omitted' \
    "failed 60 $((fates[0] + fates[1])) 0 ${fates[2]} 0"
json '.failures[] | .count, .size % 4' "${fates[1]} 1 ${fates[0]} 0 ${fates[2]} 2"
json '.failures[] | "\(.kind)=\(.cause)"' \
    'crash=SIGSEGV crash=panic at src/main.rs:7:9 refusal=exit 3: @@: bad entry at N'
json '.failures[1].detail' $'index N \e[N\xef\xbf\xbd'
json '.failures[2] | .valid, .erratic, .source, .size <= .mutant_size' 'true false original.cdb true'
holds "./$folder" 'crash-1.cdb crash-1.cdb.log crash-2.cdb crash-2.cdb.log refusal-1.cdb refusal-1.cdb.log'
size=$(wc -c <"./$folder/crash-2.cdb")
same "$(tail -n 1 "./$folder/crash-2.cdb.log")" "index $size \\x1b[2J\\xff"
"$DBMEND" check -q "./$folder/refusal-1.cdb" || fail "the refused input is not valid"

codes=()
while read -r line; do
    bash -c "$line; exit" &>/dev/null || codes+=($?)
done < <(jq -r '.failures[].repeat' "$out")
same "${codes[*]}" '139 101 3'

# More jobs change nothing, and --force takes away only what an earlier run left.
mv "$out" one-job.json
cp -r "./$folder" one-job
touch "./$folder/"{hang-1.cdb,crash-notes.txt}
stress 1 "$folder" --count 60 --seed 5 -j7 --report json --force -- ./reader size @@
identical "$out" one-job.json
same "$(diff -rq -x 'crash-2.cdb.log' one-job "./$folder" | sed 's/.*: //')" crash-notes.txt

stress 1 "$folder" --count 60 --seed 5 --force -- ./reader size
says "-it's \\x1b[1m\$HOME/crash-2.cdb: crash: panic at src/main.rs:7:9"
says '  index N \x1b[N\xff'
says "  repeat: ./reader size < ./'-it'\\''s '\$'\\x1b''[1m\$HOME/crash-1.cdb'"
says "$((fates[0] + fates[1])) crashed, 0 hung, ${fates[2]} valid but refused; 3 causes"
! grep -q $'\e' "$out" || fail "an escape reached the terminal"

# Shrinking ends at the one byte that matters. A log gets progress in whole lines.
stress 1 least --count 200 -- ./reader end
says 'least/crash-1.cdb: crash: SIGFPE'
says 'kept an invalid one of 1 byte, shrunk from '
identical least/crash-1.cdb <(echo)
same "$(<"$err")" $'dbmend: 100 of 200 mutants run\ndbmend: 200 of 200 mutants run'
stress 1 least --count 200 --force -q -- ./reader end
same "$(cat "$out" "$err")" ""

# A refused file shrinks to a header, and no further. It is as private as its original.
chmod 600 original.cdb
stress 1 header --count 1 --report json -- cmp -s original.cdb
json '.failures[] | .cause, .size <= 12' 'exit 1 true'
same "$(stat -c %a header/* | xargs)" '600 600'
run 0 check header/refusal-1.cdb

# A failure that does not come again is kept as it was.
stress 1 once --count 1 --seed 5 --report json -- sh -c 'cmp -s original.cdb || ! mkdir failed'
json '.failures[].erratic' true
identical once/refusal-1.cdb mutants/000000.cdb
