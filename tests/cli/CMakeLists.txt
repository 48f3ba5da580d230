# A folder under cases/ is a test, and so is a script under scripts/.
file(GLOB cases CONFIGURE_DEPENDS LIST_DIRECTORIES true cases/*)
foreach(case IN LISTS cases)
  cmake_path(GET case FILENAME name)
  dbmend_add_test(cli.case.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-case.sh ${case})
endforeach()

set(labels_folders threads)
set(labels_signals native threads)
set(labels_terminal native threads)
set(labels_memory native plain once)
set(labels_ordinary-user native plain)
set(labels_parallel once)
file(GLOB scripts CONFIGURE_DEPENDS scripts/*.sh)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  dbmend_add_test(cli.${name} COMMAND ${script} LABELS ${labels_${name}})
endforeach()

dbmend_add_cmocka_test(cli.text SOURCES text.c LIBRARIES dbmend_commands LABELS valgrind)

dbmend_add_cmocka_test(cli.faults SOURCES faults.c inject.c LIBRARIES dbmend_commands LABELS native)
foreach(function malloc calloc realloc strdup read pread64 write open64 mkstemp64 mkdir opendir
                 fchmod fsync link linkat rename renameat2)
  target_link_options(cli.faults PRIVATE LINKER:--wrap=${function})
endforeach()
