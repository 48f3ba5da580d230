# The test links the library that is installed, and stands in for both engines.
dbmend_add_cmocka_test(mutator.library SOURCES library.c LIBRARIES dbmend_mutator LABELS valgrind)
dbmend_add_test(mutator.command COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/command.sh)
