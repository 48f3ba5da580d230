#!/bin/bash
# Usage: client.sh RELEASE_FOLDER COMMAND...
# A program that knows only the release's headers gets from this library what it got from that one.
source "$(dirname "$0")/common.sh"

run_client "$1/inputs" "${@:2}" | diff -u "$1/client.txt" -
