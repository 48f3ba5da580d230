# How a test is added. Every test runs in the gcc, ASan and coverage builds and on the other
# processors, and all but scripts in the clang build, unless a label says otherwise:
#
#   valgrind  also under Valgrind, which is about 30 times slower
#   threads   also under ThreadSanitizer
#   native    not on the other processors (it preloads a library, say, or caps memory)
#   plain     not under a sanitizer
#   once      only in the gcc build (it drives a browser, say, or installs the project)
#   slow      not in `ci/test quick`
#
# A test exits with 77 if it lacks a tool. That skips it, except in ci/, which installs every tool in
# ci/packages: there only a test labelled "privileged", which a container may forbid, can be skipped.

find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR
    "The tests need cmocka (Debian: libcmocka-dev). -DBUILD_TESTING=OFF builds without them.")
endif()

option(DBMEND_TEST_MAY_SKIP "Skip a test that lacks a tool, and do not fail it" ON)
set(DBMEND_TEST_WRAPPER "" CACHE STRING "A command, such as valgrind, that starts each program")
set(DBMEND_TEST_RUNNER ${CMAKE_CROSSCOMPILING_EMULATOR} ${DBMEND_TEST_WRAPPER})

# A script starts the program by one path, so the emulator or the wrapper goes behind that path.
set(DBMEND_TEST_PROGRAM ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/dbmend)
if(DBMEND_TEST_RUNNER)
  list(JOIN DBMEND_TEST_RUNNER "' '" runner)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/wrapped/dbmend
    CONTENT "#!/bin/sh\nexec '${runner}' '${DBMEND_TEST_PROGRAM}' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                     WORLD_EXECUTE)
  set(DBMEND_TEST_PROGRAM ${PROJECT_BINARY_DIR}/wrapped/dbmend)
endif()

# The programs of the tests labelled "threads", which are all that ThreadSanitizer has to build.
add_custom_target(threaded_tests)

# dbmend_add_test(NAME COMMAND program args... [LABELS labels...])
# The command finds the program in $DBMEND, and the project's root in $DBMEND_SOURCE_DIR.
function(dbmend_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "COMMAND;LABELS")
  list(POP_FRONT test_COMMAND program)
  if(TARGET ${program})
    if(threads IN_LIST test_LABELS)
      add_dependencies(threaded_tests ${program})
    endif()
    set(program $<TARGET_FILE:${program}>)
  endif()
  if(program MATCHES "^\\$<TARGET_FILE:")
    list(PREPEND program ${DBMEND_TEST_RUNNER})
  else()
    list(APPEND test_LABELS script)
  endif()
  add_test(NAME ${name} COMMAND ${program} ${test_COMMAND})
  set_tests_properties(${name} PROPERTIES
    LABELS "${test_LABELS}"
    TIMEOUT 600
    ENVIRONMENT "DBMEND=${DBMEND_TEST_PROGRAM};DBMEND_SOURCE_DIR=${PROJECT_SOURCE_DIR}")
  if(DBMEND_TEST_MAY_SKIP OR privileged IN_LIST test_LABELS)
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endfunction()

# dbmend_add_cmocka_test(NAME SOURCES files... [LIBRARIES targets...] [LABELS labels...])
# Builds the target NAME against dbmend_internal, with DBMEND_SOURCE_DIR defined as a string.
function(dbmend_add_cmocka_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(${name} ${test_SOURCES})
  # With musl, whose symbols have no versions, ld refuses a hidden function for --wrap.
  set_target_properties(${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} C_VISIBILITY_PRESET default)
  target_compile_definitions(${name} PRIVATE DBMEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${test_LIBRARIES} dbmend_internal ${CMOCKA_LIBRARY})
  dbmend_add_test(${name} COMMAND ${name} LABELS ${test_LABELS})
endfunction()
