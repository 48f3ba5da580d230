# The mutator, which every build has; and the fuzz targets, for the tests or for an engine.

set(DBMEND_FUZZ_ENGINE "" CACHE STRING
  "Link flags of a fuzzing engine, such as -fsanitize=fuzzer; without one, targets replay files")

file(GLOB mutator_sources CONFIGURE_DEPENDS mutator/*.c)
list(FILTER mutator_sources EXCLUDE REGEX "/(afl|libfuzzer)\\.c$")
add_library(dbmend_mutation STATIC ${mutator_sources})
target_include_directories(dbmend_mutation PUBLIC mutator/include)
target_link_libraries(dbmend_mutation PUBLIC dbmend_internal)

# One library for both engines, which exports only their entry points.
add_library(dbmend_mutator SHARED mutator/afl.c mutator/libfuzzer.c)
target_link_libraries(dbmend_mutator PRIVATE dbmend_mutation)
target_link_options(dbmend_mutator PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(dbmend_mutator PROPERTIES
  OUTPUT_NAME dbmend-mutator VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
configure_file(mutator/dbmend-mutator.pc.in dbmend-mutator.pc @ONLY)
if(DBMEND_INSTALL AND PROJECT_IS_TOP_LEVEL)
  install(TARGETS dbmend_mutator)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dbmend-mutator.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  install(DIRECTORY dictionaries DESTINATION ${CMAKE_INSTALL_DATADIR}/dbmend)
endif()

if(BUILD_TESTING OR DBMEND_FUZZ_ENGINE)
  add_subdirectory(targets)
endif()
if(BUILD_TESTING)
  add_subdirectory(example)
  add_subdirectory(tests)
endif()
