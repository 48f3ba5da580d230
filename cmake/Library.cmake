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

# An archive ignores visibility. Joined into one object, its hidden symbols can be made local, and
# then cannot clash with the user's. That takes machine code, not link-time bytecode.
target_compile_options(dbmend_objects PRIVATE -fno-lto)
set_target_properties(dbmend_objects PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
separate_arguments(machine_flags UNIX_COMMAND "${CMAKE_C_FLAGS}")
list(FILTER machine_flags INCLUDE REGEX "^(-m32|-m64|--target=)")
set(joined_object ${PROJECT_BINARY_DIR}/dbmend.o)
add_custom_command(OUTPUT ${joined_object}
  COMMAND ${CMAKE_C_COMPILER} ${machine_flags} -r -nostdlib -Wl,--force-group-allocation
          -o ${joined_object} $<TARGET_OBJECTS:dbmend_objects>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${joined_object}
  DEPENDS dbmend_objects $<TARGET_OBJECTS:dbmend_objects>
  COMMAND_EXPAND_LISTS VERBATIM)

add_library(dbmend_static STATIC ${joined_object})
set_target_properties(dbmend_static PROPERTIES EXPORT_NAME static LINKER_LANGUAGE C)
target_link_libraries(dbmend_static PRIVATE $<INSTALL_INTERFACE:deflate>)
add_library(dbmend::static ALIAS dbmend_static)

add_library(dbmend_shared SHARED $<TARGET_OBJECTS:dbmend_objects>)
set_target_properties(dbmend_shared PROPERTIES
  EXPORT_NAME dbmend VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(dbmend::dbmend ALIAS dbmend_shared)

foreach(library dbmend_static dbmend_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME dbmend)
  target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:dbmend_deflate> Threads::Threads)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/repair/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
