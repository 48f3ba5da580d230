#!/bin/bash
# Usage: exports.sh RELEASE_FOLDER LIBRARY...
# The shared libraries have the release's sonames, and all its symbols.
source "$(dirname "$0")/common.sh"

describe_exports "${@:2}" >exports.txt
keeps_all "$1/exports.txt" exports.txt
