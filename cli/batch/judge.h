/* What check, and carve for each of its finds, makes of a file. */
#ifndef CLI_BATCH_JUDGE_H
#define CLI_BATCH_JUDGE_H

#include "cli/batch/job.h"

/* Checks an open job and concludes it, with a preview of the repair if the report shows one. */
void judge_file(struct job *job);

#endif
