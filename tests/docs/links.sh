#!/bin/bash
# Usage: links.sh PAGE...
# Every relative link leads to a file, and to a heading if it names one.
set -euo pipefail

anchors_of() {
    sed -nE 's/^#+ //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-'
}

status=0
for page; do
    while IFS='#' read -r path anchor; do
        target=$page
        [[ -z $path ]] || target=$(dirname "$page")/$path
        if [[ ! -e $target ]] || { [[ $anchor ]] && ! grep -qxF -- "$anchor" <(anchors_of "$target"); }; then
            echo "$page: nothing at $path${anchor:+#$anchor}"
            status=1
        fi
    done < <(awk '/^```/ { inside = !inside } !inside' "$page" | grep -oP '\]\(\K[^):]+(?=\))')
done
exit "$status"
