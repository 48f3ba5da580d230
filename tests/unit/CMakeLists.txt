add_library(test_samples STATIC samples.c)
target_link_libraries(test_samples PUBLIC test_main)

# One program, so that its last test can tell whether every code was provoked.
file(GLOB findings CONFIGURE_DEPENDS findings/*.c)
dbmend_add_cmocka_test(findings_test SOURCES ${findings} LIBRARIES test_samples LABELS valgrind)

file(GLOB sources CONFIGURE_DEPENDS *_test.c)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  set(labels valgrind)
  # These take too long there. The fuzzers take the same paths under MemorySanitizer.
  if(name MATCHES "^(plan|failure|checksum)_test$")
    set(labels "")
  endif()
  dbmend_add_cmocka_test(${name} SOURCES ${source} LIBRARIES test_samples LABELS ${labels})
endforeach()
target_link_options(failure_test PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
