# All but main.c is a library, so that tests and fuzzers can link the report writers.
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM cli_sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
if(NOT DBMEND_HAS_ARCHIVES)
  list(FILTER cli_sources EXCLUDE REGEX "/archives/(libarchive|gzip)\\.c$")
endif()
add_library(dbmend_commands STATIC ${cli_sources})
target_link_libraries(dbmend_commands PUBLIC dbmend_mutation dbmend_internal dbmend_jansson)

# The rest of the program sees only POSIX. The tests and fuzzers that link it may go further.
file(GLOB linux_sources CONFIGURE_DEPENDS linux/*.c)
set_property(SOURCE ${linux_sources} PROPERTY COMPILE_DEFINITIONS _GNU_SOURCE)
target_compile_definitions(dbmend_commands INTERFACE
  $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,dbmend_cli>>:_GNU_SOURCE>)

if(DBMEND_HAS_ARCHIVES)
  set_property(SOURCE archives/methods.c PROPERTY COMPILE_DEFINITIONS
    LIBARCHIVE_NAME="libarchive.so.13")
  set_property(SOURCE archives/libarchive.c archives/gzip.c PROPERTY INCLUDE_DIRECTORIES
    ${ARCHIVE_INCLUDE_DIR} ${ZLIB_INCLUDE_DIR})
  target_link_libraries(dbmend_commands PUBLIC ${CMAKE_DL_LIBS})
endif()
if(CMAKE_C_FLAGS MATCHES "-fsanitize|-fprofile-(arcs|generate|instr-generate)|--coverage")
  set_property(SOURCE linux/sandbox.c APPEND PROPERTY COMPILE_DEFINITIONS
    INSTRUMENTED_BUILD_FOLDER="${CMAKE_BINARY_DIR}")
endif()

add_executable(dbmend_cli main.c)
add_executable(dbmend::program ALIAS dbmend_cli)
set_target_properties(dbmend_cli PROPERTIES OUTPUT_NAME dbmend)
target_link_libraries(dbmend_cli PRIVATE dbmend_commands)

# The HTML report's style sheet and script, as lists of bytes for its page.c to include.
foreach(part page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS reports/html/${part})
  file(READ reports/html/${part} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1,\n" bytes "${bytes}")
  file(CONFIGURE OUTPUT ${part}.inc CONTENT "${bytes}")
endforeach()
target_include_directories(dbmend_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
