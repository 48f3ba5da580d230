cmake_minimum_required(VERSION 3.21)
project(dbmend VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Checks and repairs Commando CDB, NablaDB, CYDB and dr4 databases")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
else()
  # A parent's BUILD_TESTING asks for the parent's tests.
  set(BUILD_TESTING OFF)
endif()
option(DBMEND_BUILD_TOOLS "Build the program and the mutator, besides the library"
  ${PROJECT_IS_TOP_LEVEL})
option(DBMEND_WERROR "Treat warnings as errors" OFF)
option(DBMEND_STATIC_DEPENDENCIES "Link libdeflate and Jansson into the program, to start faster" ON)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Library.cmake)
if(BUILD_TESTING)
  enable_testing()
  include(cmake/Testing.cmake)
endif()

if(DBMEND_BUILD_TOOLS OR BUILD_TESTING)
  add_subdirectory(fuzz)
  add_subdirectory(cli)
endif()
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
