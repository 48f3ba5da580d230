/* Runs check or repair over all the files of a command line, on several threads. */
#ifndef CLI_BATCH_BATCH_H
#define CLI_BATCH_BATCH_H

#include "cli/batch/job.h"

#define BATCH_FLAGS                                                                       \
    (FLAG_STRICT | FLAG_JOBS | FLAG_FILES_FROM | FLAG_NULL | FLAG_ALL | FLAG_LIST_SKIPPED \
     | FLAG_FORMAT | FLAG_REPORT | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD | FLAG_QUIET       \
     | FLAG_MAPFILE)

struct work {
    /* Optional; runs first, inside the sandbox. It complains if it returns false. */
    bool (*begin)(void *context, const struct arguments *arguments);
    void (*examine)(const void *context, struct job *job); /* an open job, on any thread */
    void *context;
};

struct run run_of(const struct arguments *arguments, bool is_repair);
enum exit_code run_batch(const struct run *run, const struct work *work, struct output *out);

#endif
