# What dump, build and the HTML report need besides their C files.

target_link_libraries(dbmend_commands PUBLIC dbmend_jansson)

# The HTML report's style sheet and script, as lists of bytes for html/page.c to include.
foreach(part page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS html/${part})
  file(READ html/${part} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1,\n" bytes "${bytes}")
  file(CONFIGURE OUTPUT ${part}.inc CONTENT "${bytes}")
endforeach()
target_include_directories(dbmend_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
