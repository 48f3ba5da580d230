foreach(name frozen)
  dbmend_add_test(views.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
endforeach()

file(GLOB case_files CONFIGURE_DEPENDS cases/*.txt)
foreach(cases IN LISTS case_files)
  cmake_path(GET cases STEM name)
  dbmend_add_test(views.build.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cases.sh ${cases})
endforeach()
