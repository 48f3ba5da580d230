/* Keeps one file's result from landing on another input. */
#ifndef CLI_BATCH_OVERLAP_H
#define CLI_BATCH_OVERLAP_H

#include "cli/args/arguments.h"
#include "cli/batch/path_list.h"

/* Complains and returns false if --force could overwrite an input. It reads `list` only if it must,
 * and leaves it at its start. */
bool output_spares_inputs(const struct arguments *arguments, struct path_list *list);

#endif
