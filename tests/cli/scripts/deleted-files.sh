#!/bin/bash
# Files that were deleted from a real ext4 file system come back.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

PATH=$PATH:/usr/sbin:/sbin
command -v mkfs.ext4 debugfs >/dev/null || exit 77

mkdir tree
cp "$valid"/* tree
seq 20000 >tree/numbers.txt
{
    echo '{"format":"cdb","magic":"long","version":1}'
    printf '{"command":"tool%d","packages":["tools"]}\n' {1000..3999}
} | run 0 build - -o tree/large.cdb
mkfs.ext4 -q -b 1024 -d tree disk.img 8M >/dev/null
for file in tree/*; do
    debugfs -w -R "rm ${file#tree/}" disk.img 2>/dev/null
done
same "$(debugfs -R 'ls -p' disk.img 2>/dev/null | grep -c '^/[1-9][0-9]*/100')" 0

run 0 carve disk.img -o found
rm tree/numbers.txt
same "$(cd found && cksum ./* | cut -d ' ' -f 1,2 | sort)" \
    "$(cd tree && cksum ./* | cut -d ' ' -f 1,2 | sort)"
