/* A specimen, its wreck, and the job that repairs it. */
#ifndef TESTS_SUPPORT_TRIAL_H
#define TESTS_SUPPORT_TRIAL_H

#include "tests/support/damage.h"
#include "tests/support/run.h"

struct trial {
    const char *name; /* "cdb-noise-17", which is all that it takes to make it again */
    struct specimen specimen;
    struct wreck wreck;
    struct job job;
};

struct trial trial_of(const char *name, const struct specimen *specimen, const struct wreck *wreck);

/* An even seed gives a specimen of up to `records` random records, in one variant after another.
 * An odd one gives a lifelike specimen with up to 16 times as many. */
struct trial make_trial(enum family family, const struct damage_kind *kind, uint64_t seed,
                        size_t records);

#endif
