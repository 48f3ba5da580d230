/* Runs the library on one file, and adds what it says to the census. */
#ifndef TESTS_DAMAGE_CENSUS_OBSERVE_H
#define TESTS_DAMAGE_CENSUS_OBSERVE_H

#include "tests/damage/census/sums.h"
#include "tests/support/trial.h"

struct census {
    enum family family;
    struct sums outcomes; /* of the current series */
    /* Of all series: */
    struct sums findings;
    struct sums fields;
    struct sums fixes;
};

/* The findings, the report and, if the job wants them, the fields and records. */
void observe_check(struct census *census, struct job job);

/* The result is held against the trial's specimen, unless that has no file. */
void observe_repair(struct census *census, const struct trial *trial);

/* `placed` is where databases were put into the job's input. */
void observe_carve(struct census *census, struct job job, const struct span *placed, size_t count);

#endif
