/* Without its map, a file with unread bytes can pass for sound. */
#ifndef CLI_BATCH_UNUSED_MAP_H
#define CLI_BATCH_UNUSED_MAP_H

#include "cli/batch/job.h"

/* Gives a job that was read without a map a caveat, if one beside its file has unread bytes. */
void warn_of_unused_map(struct job *job);

#endif
