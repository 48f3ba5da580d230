/* Finds out, without writing, what would make a write fail. Each returns 0 or an error number. */
#ifndef CLI_FILES_OBSTACLES_H
#define CLI_FILES_OBSTACLES_H

#include <stdbool.h>
#include <stdint.h>

/* To renaming a new file to `path`, whether or not one is there. */
int obstacle_to_name(const char *path, bool makes_folders);

/* To a new file at `path` of `size` bytes, of which `stored` are no holes. A file system that
 * compresses may take more than it says. */
int obstacle_to_size(const char *path, uint64_t size, uint64_t stored);

#endif
