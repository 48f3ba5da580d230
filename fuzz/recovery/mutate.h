#ifndef FUZZ_RECOVERY_MUTATE_H
#define FUZZ_RECOVERY_MUTATE_H

#include "tests/support/specimen.h"

/* Rewrites the input as a scenario of at most `max_size` bytes, and returns its size. */
size_t mutate_scenario(enum family family, uint8_t *data, size_t size, size_t max_size,
                       struct dice *dice);

#endif
