#!/bin/bash
# Usage: program.sh RELEASE_FOLDER
# The release's flags, finding codes, exit codes and JSON keys are all still there.
source "$(dirname "$0")/common.sh"

"$here/describe-program.sh" "$1/inputs" >program.txt
keeps_all "$1/program.txt" program.txt
