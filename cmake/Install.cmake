# What `cmake --install` gives. Nothing in it names the prefix, so the whole tree can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS dbmend_shared dbmend_static EXPORT dbmend)
install(DIRECTORY core/include/ repair/include/ TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/dbmend RENAME copyright)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dbmend)
install(EXPORT dbmend NAMESPACE dbmend:: FILE dbmend-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(dbmend-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/dbmend-config.cmake ${PROJECT_BINARY_DIR}/dbmend-config-version.cmake
  DESTINATION ${package_folder})

file(RELATIVE_PATH includedir_from_libdir
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/dbmend.pc.in dbmend.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dbmend.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET dbmend_cli)
  set_target_properties(dbmend_cli PROPERTIES EXPORT_NAME program)
  install(TARGETS dbmend_cli EXPORT dbmend)
  install(FILES packaging/dbmend.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/dbmend.magic DESTINATION ${CMAKE_INSTALL_DATADIR}/dbmend)
  install(FILES packaging/completion.bash RENAME dbmend
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/dbmend)

  install(FILES packaging/completion.zsh RENAME _dbmend
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
endif()
