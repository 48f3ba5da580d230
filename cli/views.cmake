# What dump, build and the HTML report need besides their C files.

target_link_libraries(dbmend_commands PUBLIC dbmend_jansson)

# std::to_chars finds a float's shortest digits far faster than the plain C in show/real.c, which
# prints the same text. It is used where a C++ compiler is known to suit the C compiler's objects.
if(NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_C_FLAGS MATCHES "-m32|-fsanitize|--target|-flto")
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a
      OUTPUT_VARIABLE cxx_archive OUTPUT_STRIP_TRAILING_WHITESPACE)
    try_compile(DBMEND_HAS_TO_CHARS ${CMAKE_CURRENT_BINARY_DIR}/to_chars
      ${CMAKE_CURRENT_SOURCE_DIR}/show/to_chars.cpp CXX_STANDARD 17
      COMPILE_DEFINITIONS -DDBMEND_PROBE
      LINK_OPTIONS -nodefaultlibs LINKER:--gc-sections LINK_LIBRARIES ${cxx_archive} c gcc_eh gcc c)
  endif()
endif()
if(DBMEND_HAS_TO_CHARS)
  add_library(dbmend_to_chars STATIC show/to_chars.cpp)
  target_compile_features(dbmend_to_chars PRIVATE cxx_std_17)
  target_compile_options(dbmend_to_chars PRIVATE -fno-exceptions)
  # Linked by their paths, so that programs are still linked as C and load no C++ library.
  add_dependencies(dbmend_commands dbmend_to_chars)
  target_link_libraries(dbmend_commands PUBLIC $<TARGET_FILE:dbmend_to_chars> ${cxx_archive})
  # The overloads for long double are unused, and would need libm.
  target_link_options(dbmend_commands PUBLIC LINKER:--gc-sections)
  set_source_files_properties(show/real.c PROPERTIES COMPILE_DEFINITIONS DBMEND_HAS_TO_CHARS)
endif()

# The HTML report's style sheet and script, as lists of bytes for html/page.c to include.
foreach(part page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS html/${part})
  file(READ html/${part} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1,\n" bytes "${bytes}")
  file(CONFIGURE OUTPUT ${part}.inc CONTENT "${bytes}")
endforeach()
target_include_directories(dbmend_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
