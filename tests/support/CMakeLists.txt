# What the library's tests, the damage benchmark and the recovery targets share.
add_library(test_support STATIC
  literal.c multiset.c random.c records.c rules.c run.c scrap.c
  accidents.c accidents_cydb.c conversions.c damage.c fairness.c hit.c score.c trial.c wreck.c
  readings.c series.c
  specimen.c specimen_cdb.c specimen_cydb.c specimen_dr4.c specimen_nabladb.c)
target_link_libraries(test_support PUBLIC dbmend_internal)

if(BUILD_TESTING)
  add_library(test_main STATIC test.c)
  target_link_libraries(test_main PUBLIC test_support ${CMOCKA_LIBRARY})
endif()
