/* Puts the result of a repair where it was asked for, without ever risking the input. */
#ifndef CLI_BATCH_DELIVER_H
#define CLI_BATCH_DELIVER_H

#include "cli/batch/job.h"

struct destination {
    bool is_folder;
    struct input reference; /* its source is NULL without --reference */
};

/* Sets the job's `output`. False, with the job in trouble, if nothing may be written there. */
bool choose_output(const struct destination *destination, struct job *job);

/* Writes the result of the job's plan, or puts the job in trouble and leaves nothing behind.
 * A dry run only looks whether it could. */
void deliver(const struct destination *destination, struct job *job);

#endif
