# All but main.c is a library, so that tests and fuzzers can link the report writers.
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM cli_sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(dbmend_commands STATIC ${cli_sources})
target_compile_definitions(dbmend_commands PUBLIC _GNU_SOURCE)
target_link_libraries(dbmend_commands PUBLIC dbmend_internal)

add_executable(dbmend_cli main.c)
set_target_properties(dbmend_cli PROPERTIES OUTPUT_NAME dbmend)
target_link_libraries(dbmend_cli PRIVATE dbmend_commands)

include(${CMAKE_CURRENT_SOURCE_DIR}/views.cmake)
include(${CMAKE_CURRENT_SOURCE_DIR}/mutate.cmake)
