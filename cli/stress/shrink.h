/* Looks for a smaller input that fails in the same way. */
#ifndef CLI_STRESS_SHRINK_H
#define CLI_STRESS_SHRINK_H

#include "cli/stress/failures.h"

/* Runs the command on the trial's bytes, and fills in the rest. False to give up. */
typedef bool run_trial_fn(void *context, struct trial *trial);

/* A valid example stays valid. The effort is counted in runs, not in time, so that the result is
 * the same on any machine. False if memory runs out; the example is sound either way. */
bool shrink(struct failure *failure, const struct arguments *arguments, run_trial_fn *run,
            void *context);

#endif
