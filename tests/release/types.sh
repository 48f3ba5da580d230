#!/bin/bash
# Usage: types.sh RELEASE_FOLDER
# The release's functions and types are unchanged, but for what core.h allows to grow.
source "$(dirname "$0")/common.sh"

# abidiff can be told to pass over a struct that has grown, but then also passes over its other
# changes. So the new members are cut off first. Callers fill a dbmend_value, which may not grow.
without_new_members() {
    awk -F "'" '
        /<class-decl .*size-in-bits/ { name = $2; members = 0 }
        /<data-member / { members++ }
        NR == FNR {
            if (/<class-decl .*size-in-bits/) size[name] = $4
            if (/<\/class-decl>/ && name ~ /^dbmend_/ && name != "dbmend_value") count[name] = members
        }
        NR != FNR && name in count && /<class-decl / { sub(/size-in-bits=.[0-9]+/, "size-in-bits=" FS size[name]) }
        NR != FNR && !(name in count && members > count[name] && /data-member|<var-decl /)
        /<\/class-decl>/ { name = "" }' "$1" "$2"
}

describe_types "$DBMEND_SOURCE_DIR" >whole.abi
without_new_members "$1/types.abi" whole.abi >types.abi
abidiff --no-default-suppression --no-added-syms "$1/types.abi" types.abi

# To abidiff a new name for a member or a value is harmless, but the user's code no longer compiles.
names() {
    awk -F "'" '/<(class|enum)-decl / { type = $2 } /<(var-decl|enumerator) / { print type, $2 }' "$1" |
        grep '^dbmend_' | sort -u
}

names "$1/types.abi" >old-names
names types.abi >new-names
keeps_all old-names new-names
