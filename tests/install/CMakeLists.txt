foreach(script deb fetch-content from-source launcher)
  set(labels_${script} slow)
endforeach()
foreach(script completion deb fetch-content from-source launcher magic manual-page pre-commit setup)
  dbmend_add_test(install.${script} LABELS once ${labels_${script}}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_BINARY_DIR})
endforeach()

# Built here too, so that the project's warnings and clang-tidy reach them.
foreach(name mend create)
  add_executable(example_${name} ${PROJECT_SOURCE_DIR}/examples/embed/${name}.c)
  set_target_properties(example_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(example_${name} PRIVATE dbmend::static)
endforeach()
