dbmend_add_cmocka_test(property_test SOURCES check.c decoys.c outside.c repair.c trials.c LIBRARIES test_main)
# Under sanitizers, a repair with a copy takes fifteen times as long.
set_source_files_properties(outside.c PROPERTIES
  COMPILE_DEFINITIONS SEEDS=$<IF:$<CONFIG:Sanitized>,40,200>)
