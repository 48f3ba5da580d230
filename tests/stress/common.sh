# shellcheck shell=bash
# Each test is given the path of the reader, and finds it as ./reader beside original.cdb.
reader=$(readlink -f "${1:?give the path of stress_reader}")
# shellcheck source=../cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"

ln -s "$reader" reader
cp "$tests/../../corpus/seeds/cdb/8-records.cdb" original.cdb
mkdir "$scratch/tmp"
export TMPDIR=$scratch/tmp
ulimit -c 0

# stress CODE FOLDER ARGS... has a timeout that no machine is slow enough to meet.
stress() {
    run "$1" stress original.cdb -o "$2" --timeout 3600 "${@:3}"
    same "$(ls -A "$TMPDIR")" ""
}
