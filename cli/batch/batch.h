/* Runs check or repair over all the files of a command line, on several threads. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/batch/job.h"

enum {
    BATCH_FLAGS = FLAG_STRICT | FLAG_JOBS | FLAG_FILES_FROM | FLAG_NULL | FLAG_FORMAT | FLAG_REPORT
                  | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD | FLAG_QUIET
};

/* Does the work on an open job, on any thread. */
typedef void examine_fn(const void *context, struct job *job);

struct run run_of(const struct arguments *arguments, bool is_repair);
enum exit_code run_batch(const struct run *run, examine_fn *examine, const void *context,
                         struct output *out);

#endif
