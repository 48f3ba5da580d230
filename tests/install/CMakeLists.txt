foreach(script completion deb fetch-content launcher magic manual-page setup)
  dbmend_add_test(install.${script} LABELS once
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_BINARY_DIR})
endforeach()
