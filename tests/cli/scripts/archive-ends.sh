#!/bin/bash
# No archive is called sound that is cut, fails its checksum, or hides members behind damage.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

cp "$valid/host.ndb" "$valid/tools.cdb" .
members=(host.ndb tools.cdb)
tar -cf a.tar -b 1 "${members[@]}"
zip -qz a.zip "${members[@]}" <<<comment
printf '%s\n' "${members[@]}" | cpio -o --quiet -H odc -C 1 >a.cpio
gzip -k tools.cdb a.tar
xz -k tools.cdb
zstd -q tools.cdb
bzip2 -k tools.cdb

# never_sound FOLDER expects trouble with each of its files.
never_sound() {
    run 2 check --archives "$1" --report json
    same "$(jq -r 'select(.status == "unreadable").path' "$out" | uniq | paste -sd ' ')" "$(echo "$1"/*)"
}

mkdir cut
for archive in a.* tools.cdb.*; do
    run 0 check --archives "$archive"
    size=$(stat -c %s "$archive")
    # One of the two blocks of zeros is end mark enough for tar itself.
    [[ $archive != a.tar ]] || ((size -= 512))
    for length in $(seq 0 16 $((size - 1))) $(seq $((size - 30)) $((size - 1))); do
        head -c "$length" "$archive" >"cut/$length-$archive"
    done
done
never_sound cut

# spoil FILE OFFSET COUNT copies the file with that many zeros in it.
spoil() {
    cp "$1" "spoilt/$2-$1"
    dd if=/dev/zero of="spoilt/$2-$1" bs=1 seek="$2" count="$3" conv=notrunc status=none
}
mkdir spoilt
spoil tools.cdb.gz $(($(stat -c %s tools.cdb.gz) - 8)) 4
spoil a.tar.gz $(($(stat -c %s a.tar.gz) - 8)) 4
spoil a.tar 1024 512
spoil a.tar 1024 4
spoil a.zip 14 4
spoil a.zip "$(grep -abo $'PK\3\4' a.zip | sed -n '2s/:.*//p')" 4
for archive in tools.cdb.*; do
    { cat "$archive" && tail -c +2 "$archive"; } >"spoilt/second-part-$archive"
done
head -c 20K /dev/zero >spoilt/zeroed.tar
never_sound spoilt

# These are whole, though nothing is in them.
tar -cf empty.tar -T /dev/null
tar -czf empty.tgz -T /dev/null
{ printf 'PK\5\6' && head -c 18 /dev/zero; } >empty.zip
run 0 check --archives empty.*
says "0 files"

xz --lzma2=dict=192M,mf=hc3 <tools.cdb >greedy.xz
refuses "dictionary larger than the limit" check --archives greedy.xz
