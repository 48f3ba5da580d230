# ./compare builds the reader as a user would. Here it only meets the warnings and the linter.
add_library(trusting_reader OBJECT trusting_reader.c)
target_link_libraries(trusting_reader PRIVATE dbmend_deflate)

# The same for the reader that the manual builds.
add_library(hasty_reader OBJECT hasty_reader.c)
