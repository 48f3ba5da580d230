# What the library's tests and the damage benchmark share. It knows nothing of cmocka.
add_library(test_support STATIC
  damage.c literal.c random.c rules.c run.c score.c scrap.c
  specimen.c specimen_cdb.c specimen_cydb.c specimen_dr4.c specimen_nabladb.c)
target_link_libraries(test_support PUBLIC dbmend_internal)

add_library(test_main STATIC test.c)
target_link_libraries(test_main PUBLIC test_support ${CMOCKA_LIBRARY})
