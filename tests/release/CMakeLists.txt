# Each folder here is a release, as record.sh stored it.
file(GLOB records CONFIGURE_DEPENDS */program.txt)
foreach(record IN LISTS records)
  cmake_path(GET record PARENT_PATH release)
  cmake_path(GET release FILENAME version)
  set(here ${CMAKE_CURRENT_SOURCE_DIR})

  # The release's headers come before those that the library hands on.
  set(client release_client_${version})
  add_executable(${client} client.c)
  set_target_properties(${client} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(${client} BEFORE PRIVATE ${release}/include)
  target_link_libraries(${client} PRIVATE dbmend::dbmend)

  dbmend_add_test(release.${version}.client
    COMMAND ${here}/client.sh ${release} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${client}>)
  dbmend_add_test(release.${version}.written COMMAND ${here}/written.sh ${release})
  dbmend_add_test(release.${version}.program COMMAND ${here}/program.sh ${release} LABELS once)
  dbmend_add_test(release.${version}.exports LABELS once
    COMMAND ${here}/exports.sh ${release} $<TARGET_FILE:dbmend_shared> $<TARGET_FILE:dbmend_mutator>)
  # The recorded layouts are those of 64 bits. The client covers the others.
  if(CMAKE_SIZEOF_VOID_P EQUAL 8)
    dbmend_add_test(release.${version}.types COMMAND ${here}/types.sh ${release} LABELS once)
  endif()
endforeach()
