#!/bin/bash
# Fetches dbmend into another CMake project from a git URL, installs that, and repairs a file.
source "$(dirname "$0")/common.sh"

copy_project_to upstream
commit_all upstream

cp -r "$root/examples/embed" example
cmake -S example -B built -G Ninja -DDBMEND_REPOSITORY="file://$scratch/upstream" -DBUILD_TESTING=ON
cmake --build built
expect_example_repairs built/mend
expect 'what an embedder looks for' '' "$(grep -E '^(JANSSON|CMOCKA)_' built/CMakeCache.txt)"
expect "the parent's build type" CMAKE_BUILD_TYPE:STRING= "$(grep ^CMAKE_BUILD_TYPE built/CMakeCache.txt)"

cmake --install built --prefix own
expect 'what an embedder installs' own/bin/mend-static "$(find own ! -type d)"

cmake built -DDBMEND_BUILD_TOOLS=ON -DDBMEND_INSTALL=ON -DDBMEND_ARCHIVES=OFF
cmake --build built
cmake --install built --prefix installed
rm -rf built upstream
expect_example_repairs installed/bin/mend-static
expect_program_repairs installed/bin/dbmend
expect 'the exit code of --archives' 2 "$(installed/bin/dbmend check --archives . 2>missing || echo $?)"
grep 'built without it' missing
