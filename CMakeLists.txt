cmake_minimum_required(VERSION 3.20)
project(dbmend VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(BUILD_TESTING "Build the tests" OFF)
option(DBMEND_WERROR "Treat warnings as errors" OFF)

add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Wformat=2 -Wundef
  $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes> $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>
  $<$<BOOL:${DBMEND_WERROR}>:-Werror>)

find_package(Threads REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS core/*.c repair/*.c)
add_library(dbmend_objects OBJECT ${library_sources})
target_compile_definitions(dbmend_objects PRIVATE DBMEND_VERSION="${PROJECT_VERSION}")
target_include_directories(dbmend_objects PUBLIC . core/include repair/include)

# The library with its internal symbols in reach, for the program, the tests and the fuzzers.
add_library(dbmend_internal STATIC $<TARGET_OBJECTS:dbmend_objects>)
target_include_directories(dbmend_internal PUBLIC . core/include repair/include)
target_link_libraries(dbmend_internal PUBLIC ${DEFLATE_LIBRARY} Threads::Threads)

if(BUILD_TESTING)
  enable_testing()
endif()
foreach(folder fuzz cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
