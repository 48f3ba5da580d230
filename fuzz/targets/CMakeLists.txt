# Builds each line of ./list as BUILD/fuzzers/NAME.

file(GLOB oracle_sources CONFIGURE_DEPENDS ../oracles/*.c)
add_library(dbmend_oracles STATIC ${oracle_sources})
target_link_libraries(dbmend_oracles PUBLIC dbmend_mutation)

file(GLOB recovery_sources CONFIGURE_DEPENDS ../recovery/*.c)
add_library(dbmend_recovery STATIC ${recovery_sources})
target_link_libraries(dbmend_recovery PUBLIC dbmend_mutation test_support)

# An engine that comes as an archive needs the C++ library.
set(linker_language C)
if(DBMEND_FUZZ_ENGINE AND CMAKE_CXX_COMPILER)
  enable_language(CXX)
  set(linker_language CXX)
endif()

if(DBMEND_FUZZ_ENGINE)
  # AFL++ ignores libFuzzer's mutator, and loads the shared library instead.
  add_library(dbmend_fuzz_driver OBJECT ../mutator/libfuzzer.c)
  separate_arguments(engine_flags UNIX_COMMAND "${DBMEND_FUZZ_ENGINE}")
else()
  add_library(dbmend_fuzz_driver OBJECT ../replay.c)
endif()
target_link_libraries(dbmend_fuzz_driver PRIVATE dbmend_mutation)

# Tracing the oracles would only slow the fuzzer down, and lead it away from the library.
if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link|inline-8bit-counters")
  foreach(helper dbmend_oracles dbmend_recovery test_support dbmend_mutation dbmend_fuzz_driver)
    target_compile_options(${helper} PRIVATE
      -fno-sanitize=fuzzer-no-link -fno-sanitize-coverage=inline-8bit-counters,pc-table)
  endforeach()
endif()

# The measure's innermost loop would take most of a recovery target's time under a sanitizer.
if(DBMEND_FUZZ_ENGINE AND NOT CMAKE_C_FLAGS MATCHES "memory")
  set_source_files_properties(../recovery/measure.c PROPERTIES
    COMPILE_OPTIONS "-O2;-fno-sanitize=address,undefined")
endif()

# A call for each comparison, UBSan's own included, takes two thirds of the time. Its operands help
# only where a magic or a header's numbers have to be guessed.
if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link" AND CMAKE_C_FLAGS MATCHES "address")
  get_target_property(untraced dbmend_objects SOURCES)
  list(FILTER untraced EXCLUDE REGEX "/core/(foreign|cydb/(table|ring)|dr4/header|[^/]+/decode)\\.c$")
  set_property(SOURCE ${untraced} TARGET_DIRECTORY dbmend_objects
    APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
  target_compile_options(dbmend_objects PRIVATE -O2 -fno-omit-frame-pointer)
endif()

# What fuzzing found is stored as one archive for each target.
function(unpack_corpus name folder)
  set(archive ${PROJECT_SOURCE_DIR}/corpus/fuzz/${name}.tar.gz)
  file(REMOVE_RECURSE ${folder})
  file(MAKE_DIRECTORY ${folder})
  if(EXISTS ${archive})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${archive})
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${folder})
  endif()
endfunction()

function(add_replay_test name input)
  set(folders ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
  unpack_corpus(${name} ${folders})
  if(input STREQUAL "any")
    set(input any cdb nabladb cydb dr4)
  endif()
  foreach(kind IN LISTS input)
    file(GLOB loose CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/corpus/*/${kind})
    list(APPEND folders ${loose})
  endforeach()
  set(labels valgrind)
  if(name STREQUAL "fast_paths")
    list(APPEND labels threads)
  elseif(name MATCHES "^(failures|carve|reports|.*_recovery)$")
    # These would take minutes there. MemorySanitizer replays them, and sees the same faults.
    set(labels "")
  endif()
  dbmend_add_test(replay.${name} COMMAND fuzz_${name} ${folders} LABELS ${labels})
endfunction()

function(add_fuzz_target name source input format)
  add_executable(fuzz_${name} ${source}.c)
  # The engine's own mutations serve text, and a recovery target brings its own.
  if(NOT DBMEND_FUZZ_ENGINE OR input STREQUAL "any" OR input STREQUAL format)
    target_sources(fuzz_${name} PRIVATE $<TARGET_OBJECTS:dbmend_fuzz_driver>)
  endif()
  if(DBMEND_FUZZ_ENGINE AND source STREQUAL "repair")
    target_sources(fuzz_${name} PRIVATE small_mutants.c)
    target_link_options(fuzz_${name} PRIVATE LINKER:--wrap=LLVMFuzzerCustomMutator)
  endif()
  set_target_properties(fuzz_${name} PROPERTIES LINKER_LANGUAGE ${linker_language}
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzzers)
  target_compile_definitions(fuzz_${name} PRIVATE FUZZ_FORMAT="${format}")
  target_link_libraries(fuzz_${name} PRIVATE dbmend_oracles ${engine_flags})
  if(input STREQUAL "accident")
    target_link_libraries(fuzz_${name} PRIVATE dbmend_recovery)
  endif()
  add_dependencies(fuzzers fuzz_${name})
  if(BUILD_TESTING AND NOT DBMEND_FUZZ_ENGINE AND (DBMEND_HAS_ARCHIVES OR NOT input STREQUAL "archive"))
    add_replay_test(${name} ${input})
    if(input STREQUAL "accident")
      dbmend_add_test(mutate.${name} COMMAND fuzz_${name} --mutate 1200)
    endif()
  endif()
endfunction()

add_custom_target(fuzzers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS list)
file(STRINGS list lines REGEX "^[a-z]")
foreach(line IN LISTS lines)
  separate_arguments(columns UNIX_COMMAND "${line}")
  add_fuzz_target(${columns})
endforeach()

target_link_options(fuzz_failures PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
target_link_options(fuzz_arguments PRIVATE LINKER:--wrap=complain,--wrap=access)
foreach(name archives arguments build_text mapfile path_list reports)
  target_link_libraries(fuzz_${name} PRIVATE dbmend_commands)
endforeach()

# MemorySanitizer takes whatever an uninstrumented library writes for uninitialised.
if(CMAKE_C_FLAGS MATCHES "-fsanitize=[a-z,-]*memory")
  target_compile_definitions(fuzz_reports PRIVATE FUZZ_WITHOUT_JANSSON)
endif()
