/* Tells a user why a copy lent nothing to a repair that could have used it. */
#ifndef CLI_BATCH_IDLE_COPY_H
#define CLI_BATCH_IDLE_COPY_H

#include "cli/files/input.h"

/* "it is empty"; or NULL, if the repair of `input` had nothing to ask of it. */
const char *why_copy_is_idle(const struct input *copy, const struct input *input,
                             const dbmend_outcome *outcome);

#endif
