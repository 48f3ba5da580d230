add_library(record_makers STATIC maker.c records.c)
target_link_libraries(record_makers PUBLIC dbmend_internal)

add_executable(generate generate.c)
set_target_properties(generate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(generate PRIVATE record_makers)
