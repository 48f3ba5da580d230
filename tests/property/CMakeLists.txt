dbmend_add_cmocka_test(property_test SOURCES check.c decoys.c outside.c repair.c trials.c LIBRARIES test_main)
