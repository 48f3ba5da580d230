/* Questions about paths. */
#ifndef CLI_FILES_PATHS_H
#define CLI_FILES_PATHS_H

#include <limits.h>
#include <stdbool.h>

/* What follows the last slash. */
const char *last_name(const char *path);

/* Cuts off the last name: "a/b/" gives "a", and "a" gives ".". False for "/" and ".". */
bool go_up(char *path);

/* The folder in which `path` is or would be, or else the nearest above it that exists. Returns 0 or
 * an error number. */
int nearest_folder(const char *path, char folder[PATH_MAX]);

/* Whether `path` leads to `real_folder`, which has no links in it, or to something under it. */
bool leads_into(const char *path, const char *real_folder);

#endif
