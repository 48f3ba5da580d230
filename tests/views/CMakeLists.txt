foreach(name escaping findings-page frozen sarif)
  dbmend_add_test(views.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
endforeach()
foreach(name html limits)
  dbmend_add_test(views.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh LABELS once)
endforeach()

file(GLOB case_files CONFIGURE_DEPENDS cases/*.txt)
foreach(cases IN LISTS case_files)
  cmake_path(GET cases STEM name)
  dbmend_add_test(views.build.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cases.sh ${cases})
endforeach()

file(GLOB transcripts CONFIGURE_DEPENDS transcripts/*.md)
foreach(transcript IN LISTS transcripts)
  cmake_path(GET transcript STEM name)
  dbmend_add_test(views.${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/docs/run-examples.sh ${transcript})
endforeach()

dbmend_add_cmocka_test(views.library
  SOURCES builder.c builder_faults.c dumps.c numbers.c round_trip.c saved_text.c strings.c
  LIBRARIES test_main dbmend_commands
  LABELS valgrind)
target_link_options(views.library PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)

dbmend_add_cmocka_test(views.faults SOURCES faults.c LIBRARIES cli_stage LABELS native)
