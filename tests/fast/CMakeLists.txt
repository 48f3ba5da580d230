add_library(fast_samples STATIC samples.c)
target_link_libraries(fast_samples PUBLIC record_makers test_main)

dbmend_add_cmocka_test(skim_test SOURCES skim_test.c LIBRARIES fast_samples)
dbmend_add_cmocka_test(slot_skim_test SOURCES slot_skim_test.c LIBRARIES fast_samples)
dbmend_add_cmocka_test(window_test SOURCES window_test.c LIBRARIES test_main LABELS valgrind)
dbmend_add_cmocka_test(paths_test SOURCES paths_test.c LIBRARIES fast_samples LABELS threads)
dbmend_add_cmocka_test(shortage_test SOURCES shortage_test.c LIBRARIES fast_samples
  LABELS threads valgrind)
target_link_options(shortage_test PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=pthread_create,--wrap=pthread_attr_init)
dbmend_add_cmocka_test(kernel_test SOURCES kernel_test.c LIBRARIES fast_samples)
foreach(function cdb_measure nabladb_measure dr4_measure dr4_measure_field dr4_skim)
  target_link_options(kernel_test PRIVATE LINKER:--wrap=${function})
endforeach()
