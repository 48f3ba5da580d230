# A sanitizer would catch the reader's signals, and slow each of its thousands of starts.
add_executable(stress_reader reader.c)
set_target_properties(stress_reader PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(stress_reader PRIVATE -fno-sanitize=all)
target_link_options(stress_reader PRIVATE -fno-sanitize=all)

set(labels_results threads)
foreach(name results mistakes processes)
  dbmend_add_test(stress.${name}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh $<TARGET_FILE:stress_reader>
    LABELS native ${labels_${name}})
endforeach()
add_dependencies(threaded_tests stress_reader)

dbmend_add_cmocka_test(stress.causes SOURCES causes.c LIBRARIES dbmend_commands LABELS valgrind)
