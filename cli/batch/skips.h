/* What a run passes over, and why. */
#ifndef CLI_BATCH_SKIPS_H
#define CLI_BATCH_SKIPS_H

#include "cli/args/arguments.h"

#define SKIP_NOT_REGULAR "a link, pipe, socket or device"
#define SKIP_REPEATED "the same file came earlier in this run"

struct job;

/* For a regular file in a folder or an archive: why it is not even opened, or NULL. */
const char *reason_to_skip(const struct arguments *arguments, const char *name);

void job_skip(struct job *job, const char *reason);

/* Concludes a job whose file the library has skipped. */
void job_skip_unknown(struct job *job);

/* Whether the job has read an archive without looking inside. */
bool job_met_archive(const struct job *job);

#endif
