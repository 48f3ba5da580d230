# core/ and repair/, compiled once for every form of the library.

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS core/*.c repair/*.c)
add_library(dbmend_objects OBJECT ${library_sources})
target_compile_definitions(dbmend_objects PRIVATE DBMEND_VERSION="${PROJECT_VERSION}")
target_include_directories(dbmend_objects PUBLIC . core/include repair/include)
target_link_libraries(dbmend_objects PRIVATE dbmend_deflate Threads::Threads)

# The library with its internal symbols in reach, for the program, the tests and the fuzzers.
add_library(dbmend_internal STATIC $<TARGET_OBJECTS:dbmend_objects>)
target_include_directories(dbmend_internal PUBLIC . core/include repair/include)
target_link_libraries(dbmend_internal PUBLIC dbmend_deflate Threads::Threads)
