/* Puts mutants into the folder that -o names. */
#ifndef CLI_MUTATE_STORE_H
#define CLI_MUTATE_STORE_H

#include <limits.h>

#include "cli/mutate/originals.h"

/* Complains of an error number, and returns EXIT_TROUBLE. `path` may be NULL. */
enum exit_code trouble_with(const char *path, int error);

/* Complains unless -o names a folder. */
bool has_output_folder(const struct arguments *arguments, const char *command);

/* Joins that folder and `name`, and refuses a path that leads to an original. */
enum exit_code path_for_mutant(const struct arguments *arguments, const struct originals *originals,
                               const char *name, char path[PATH_MAX]);

/* Returns 0 or an error number. */
int write_new_file(const char *path, const void *data, size_t size, mode_t mode, bool replace);

#endif
