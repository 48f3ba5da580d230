#!/bin/sh
# The program that the library's page shows is the one that the tests build and run.
cd "$DBMEND_SOURCE_DIR" || exit
awk '/^```/ { inside = $0 == "```c"; next } inside' docs/library.md | diff -u examples/embed/mend.c -
