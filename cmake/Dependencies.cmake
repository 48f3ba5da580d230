# The libraries that dbmend uses, as the targets dbmend_deflate and dbmend_jansson.

find_package(Threads REQUIRED)

# Loading a shared library costs more than checking a small file, so a program takes the archive
# where there is one. A shared library cannot: the archive may not be position-independent.
function(dbmend_find_dependency name header debian_package)
  string(TOUPPER ${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY ${name})
  find_library(${prefix}_ARCHIVE lib${name}.a)
  mark_as_advanced(${prefix}_INCLUDE_DIR ${prefix}_LIBRARY ${prefix}_ARCHIVE)
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    message(FATAL_ERROR "dbmend needs ${header} and lib${name} (Debian: ${debian_package}).")
  endif()

  set(library ${${prefix}_LIBRARY})
  if(DBMEND_STATIC_DEPENDENCIES AND ${prefix}_ARCHIVE)
    set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
    set(library "$<IF:${is_program},${${prefix}_ARCHIVE},${library}>")
  endif()
  add_library(dbmend_${name} INTERFACE)
  target_include_directories(dbmend_${name} SYSTEM INTERFACE ${${prefix}_INCLUDE_DIR})
  target_link_libraries(dbmend_${name} INTERFACE ${library})
endfunction()

dbmend_find_dependency(deflate libdeflate.h libdeflate-dev)
if(DBMEND_BUILD_TOOLS OR BUILD_TESTING)
  dbmend_find_dependency(jansson jansson.h libjansson-dev)
endif()

# The program loads libarchive only when it is asked to, so a build needs no more than the headers.
set(DBMEND_HAS_ARCHIVES OFF)
if(DBMEND_ARCHIVES AND (DBMEND_BUILD_TOOLS OR BUILD_TESTING))
  find_path(ARCHIVE_INCLUDE_DIR archive_entry.h)
  find_path(ZLIB_INCLUDE_DIR zlib.h)
  mark_as_advanced(ARCHIVE_INCLUDE_DIR ZLIB_INCLUDE_DIR)
  if(ARCHIVE_INCLUDE_DIR AND ZLIB_INCLUDE_DIR)
    set(DBMEND_HAS_ARCHIVES ON)
  else()
    message(STATUS "No libarchive (Debian: libarchive-dev), so `check --archives` will not work")
  endif()
endif()
