#!/bin/bash
# Text from a file, and a file's name, stay text in every view.
source "$(dirname "$0")/common.sh"

readonly TEXT='"<b>&\"\u001b[2J\u009b\u007f\u202e\u2066"'
readonly NAME=$'<i>\e]0;x\a\xe2\x80\xae\xff'

# harmless ARGUMENT... leaves what the program prints in `printed`.
harmless() {
    dbmend "$@" >printed 2>&1 || [[ $? == [13] ]] || fail "$(<printed)"
    iconv -f UTF-8 -t UTF-8 printed >/dev/null
    ! LC_ALL=C grep -aP '[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]|\xe2\x80[\xaa-\xae]|\xe2\x81[\xa6-\xa9]' \
        printed || fail "$1 printed that"
}

shows() {
    grep -qF -- "$1" printed || fail "no $1 in" "$(<printed)"
}

# The warnings make the reports quote the names.
harmless build - -o "$NAME.ndb" <<END
{"format":"nabladb"}
{"name":$TEXT,"type":"bool","value":true,"raw":"02"}
{"name":"a","type":"array","value":[{"type":"utf8","value":$TEXT}]}
END
shows '<i>\x1b]0;x\x07\u202e\xff.ndb: wrote 2 records'
harmless build - -o "$NAME.cydb" <<END
{"format":"cydb","fields":[{"name":$TEXT,"type":"u8"}]}
{"values":[1]}
END
harmless build - -o "$NAME.dr4" <<END
{"format":"dr4"}
{"values":[{"type":"cstr","value":$TEXT},{"type":"cstr","value":"\ufffd","raw":"9b"}]}
END
harmless build - -o "$NAME.cdb" <<'END'
{"format":"cdb"}
{"command":"\u009b\u202e\u2066","packages":["\u202e"]}
END

for file in "$NAME".*; do
    harmless dump "$file"
    shows '\u202e\u2066"'
    harmless dump --csv "$file"
    shows '\u202e\u2066'
    harmless inspect "$file"
    shows '\u202e\u2066"'
done

harmless repair --strict --report html -o "$NAME" .
shows '&lt;b&gt;&amp;&quot;\x1b[2J\u009b\x7f\u202e\u2066'
shows 'Written to &lt;i&gt;\x1b]0;x\x07\u202e\xff/'
! grep -E '<b>&|<i>.x1b' printed || fail 'markup reached the page'
harmless check --report sarif .
harmless build "$NAME.ndb" -o none
shows '<i>\x1b]0;x\x07\u202e\xff.ndb: this is a NablaDB database'
echo '{' >"$NAME.jsonl"
harmless build "$NAME.jsonl" -o none
shows '<i>\x1b]0;x\x07\u202e\xff.jsonl:1: error'
