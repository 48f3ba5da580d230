add_executable(damage_benchmark benchmark.c keep.c table.c)
target_link_libraries(damage_benchmark PRIVATE test_support)
dbmend_add_test(damage_benchmark COMMAND damage_benchmark --cases 2 --large-cases 0)

add_executable(census census/main.c census/mishaps.c census/observe.c census/series.c census/sums.c
  census/work.c)
target_link_libraries(census PRIVATE test_support dbmend_mutation)
foreach(function window_open probe_boundary shortcut_jump cydb_judge_slot scan_end stream_search
                 graph_link path_offer choice_close cydb_propose_headers cydb_choose_ring malloc calloc)
  target_link_options(census PRIVATE LINKER:--wrap=${function})
endforeach()
foreach(format cdb nabladb cydb dr4)
  dbmend_add_test(census.${format}
    COMMAND census ${format} ${CMAKE_CURRENT_SOURCE_DIR}/expected/${format}.txt LABELS plain)
endforeach()
