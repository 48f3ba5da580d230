#!/bin/bash
# The programs that the library's page shows are those that the tests build and run.
cd "$DBMEND_SOURCE_DIR" || exit
awk '/^```/ { inside = $0 == "```c"; next } inside' docs/library.md |
    diff -u <(cat examples/embed/{mend,create}.c) -
