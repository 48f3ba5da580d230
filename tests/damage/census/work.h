/* Counts the calls that the library's time goes into. A change that leaves every result as it is
 * and only costs time shows here, the same on any machine. */
#ifndef TESTS_DAMAGE_CENSUS_WORK_H
#define TESTS_DAMAGE_CENSUS_WORK_H

#include <stdint.h>

struct work {
    uint64_t passes; /* of a window over a source */
    uint64_t parses; /* of a record or a slot, off the fast paths */
    uint64_t steps;  /* that a search has weighed */
    /* New ones only: how often a list has to grow depends on the size of its items. */
    uint64_t allocations;
};

/* What has been done since the last call. */
struct work take_work(void);

#endif
