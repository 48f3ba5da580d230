#!/bin/bash
# A file system of 64 KiB, in a mount namespace that ends with the test.
unshare -rm true 2>/dev/null || exit 77
[[ ${1:-} == inside ]] || exec unshare -rm "$0" inside
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

mkdir disk
mount -t tmpfs -o size=64k tmpfs disk || exit 77
trap 'umount disk; rm -rf "$scratch"' EXIT
cp "$valid/rows.dr4" whole.dr4
doubled whole.dr4 8
head -c -4 whole.dr4 | tee disk/a.dr4 >cut.dr4

refuses "cannot write disk/a.dr4: No space left on device" repair disk/a.dr4 --in-place
refuses "cannot write disk/b.dr4: No space left on device" repair disk/a.dr4 -o disk/b.dr4
refuses "No space left on device" repair disk/a.dr4 --in-place --dry-run
holds disk a.dr4
identical disk/a.dr4 cut.dr4

# The original is kept under a second name, so room for the result is enough.
mount -o remount,size=80k disk
run 0 repair disk/a.dr4 --in-place
identical disk/a.dr4 whole.dr4
identical disk/a.dr4.orig cut.dr4

# A container is often handed a file in this way.
touch mounted.dr4
mount --bind cut.dr4 mounted.dr4
trap 'umount disk mounted.dr4; rm -rf "$scratch"' EXIT
refuses "is a mount point" repair mounted.dr4 --in-place --dry-run
refuses "is a mount point" repair mounted.dr4 --in-place
