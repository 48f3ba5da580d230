add_executable(damage_benchmark benchmark.c keep.c table.c)
target_link_libraries(damage_benchmark PRIVATE test_support)
dbmend_add_test(damage_benchmark COMMAND damage_benchmark --cases 2 --large-cases 0)
