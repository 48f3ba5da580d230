foreach(script completion deb fetch-content from-source launcher magic manual-page pre-commit setup)
  dbmend_add_test(install.${script} LABELS once
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_BINARY_DIR})
endforeach()

# Built here too, so that the project's warnings and clang-tidy reach it.
add_executable(embed_example ${PROJECT_SOURCE_DIR}/examples/embed/mend.c)
set_target_properties(embed_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(embed_example PRIVATE dbmend::static)
