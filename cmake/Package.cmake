# `cpack` in the build folder makes a Debian package of what Install.cmake installs.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The dbmend developers")
set(CPACK_PACKAGE_DESCRIPTION
  "Audits files that are not trusted, and recovers the records of damaged ones.
This package holds the program, the C library and its headers.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian-layout.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# It is loaded on demand, so the search for shared libraries does not find it.
if(DBMEND_HAS_ARCHIVES)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libarchive13)
endif()
# Only a program that links the static library needs it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libdeflate-dev)

include(CPack)
