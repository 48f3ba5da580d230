/* The map that --mapfile names. */
#ifndef CLI_MAPFILE_LOAD_H
#define CLI_MAPFILE_LOAD_H

#include "cli/mapfile/mapfile.h"

/* Reads the map at `path` into `map`, which starts as zeros, and fits it to an input of `size`
 * bytes. False, with its `error` set, if that fails. Free it either way. */
bool mapfile_load(struct mapfile *map, const char *path, uint64_t size);

/* Warns on standard error if the map says nothing of the input's last bytes. */
void mapfile_warn_if_short(const struct mapfile *map, const char *path, uint64_t size);

#endif
