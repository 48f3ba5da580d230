/* The files of the census, besides those with the benchmark's kinds of damage. */
#ifndef TESTS_DAMAGE_CENSUS_SERIES_H
#define TESTS_DAMAGE_CENSUS_SERIES_H

#include "tests/damage/census/observe.h"

struct census_series {
    const char *name;
    void (*observe_one)(struct census *census, const struct specimen *specimen, struct dice *dice);
    size_t files;
    size_t most_records;
};

/* NULL past the last. */
const struct census_series *census_series_at(size_t index);

/* Checks and repairs the file, which is delivered as the dice say. */
void observe_trial(struct census *census, struct trial trial, struct dice *dice);

#endif
