# Builds mend.c with an installed dbmend, or with -DDBMEND_REPOSITORY=URL fetches one from git.
cmake_minimum_required(VERSION 3.21)
project(mend C)

if(DBMEND_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(dbmend GIT_REPOSITORY ${DBMEND_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(dbmend)
else()
  find_package(dbmend 0.2 REQUIRED)
endif()

add_executable(mend mend.c)
target_link_libraries(mend PRIVATE dbmend::dbmend)

add_executable(mend-static mend.c)
target_link_libraries(mend-static PRIVATE dbmend::static)

install(TARGETS mend-static)
