# How a test is added. Every test runs in the gcc, clang and ASan builds and on the other
# processors, unless a label says otherwise:
#
#   valgrind  also under Valgrind, which is about 30 times slower
#   threads   also under ThreadSanitizer
#   native    not on the other processors (it preloads a library, say, or caps memory)
#   plain     not under a sanitizer
#   once      only in the gcc build (it drives a browser, say, or installs the project)
#
# A test that exits with 77 is reported as skipped.

find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR
    "The tests need cmocka (Debian: libcmocka-dev). -DBUILD_TESTING=OFF builds without them.")
endif()

# A script starts the program by one path, so a cross build puts its emulator behind that path.
set(DBMEND_TEST_PROGRAM ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/dbmend)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/emulated/dbmend
    CONTENT "#!/bin/sh\nexec '${emulator}' '${DBMEND_TEST_PROGRAM}' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                     WORLD_EXECUTE)
  set(DBMEND_TEST_PROGRAM ${PROJECT_BINARY_DIR}/emulated/dbmend)
endif()

# dbmend_add_test(NAME COMMAND program args... [LABELS labels...])
# The command finds the program in $DBMEND, and the project's root in $DBMEND_SOURCE_DIR.
function(dbmend_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "COMMAND;LABELS")
  add_test(NAME ${name} COMMAND ${test_COMMAND})
  set_tests_properties(${name} PROPERTIES
    LABELS "${test_LABELS}"
    SKIP_RETURN_CODE 77
    TIMEOUT 600
    ENVIRONMENT "DBMEND=${DBMEND_TEST_PROGRAM};DBMEND_SOURCE_DIR=${PROJECT_SOURCE_DIR}")
endfunction()

# dbmend_add_cmocka_test(NAME SOURCES files... [LIBRARIES targets...] [LABELS labels...])
# Builds the target NAME against dbmend_internal, with DBMEND_SOURCE_DIR defined as a string.
function(dbmend_add_cmocka_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(${name} ${test_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_definitions(${name} PRIVATE DBMEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${test_LIBRARIES} dbmend_internal ${CMOCKA_LIBRARY})
  dbmend_add_test(${name} COMMAND ${name} LABELS ${test_LABELS})
endfunction()
