file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md
  ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
# The builds for other processors have no libarchive.
set(labels_archives native)
foreach(page IN LISTS pages)
  file(STRINGS ${page} examples REGEX "^```console$")
  if(examples)
    cmake_path(GET page STEM name)
    dbmend_add_test(docs.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-examples.sh ${page}
      LABELS ${labels_${name}})
  endif()
endforeach()

dbmend_add_test(docs.embed-example COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/embed-example.sh LABELS once)
dbmend_add_test(docs.links COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/links.sh ${pages} LABELS once)
