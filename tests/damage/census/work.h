/* Counts the calls that the library's time goes into, and adds up the prices that it weighs. A
 * change that leaves every result as it is shows here, the same on any machine. */
#ifndef TESTS_DAMAGE_CENSUS_WORK_H
#define TESTS_DAMAGE_CENSUS_WORK_H

#include <stdint.h>

struct work {
    uint64_t passes; /* of a window over a source */
    uint64_t parses; /* of a record or a slot, off the fast paths */
    uint64_t probed; /* bytes, as charged to the budget that keeps a pass linear */
    uint64_t steps;  /* that a search has weighed */
    /* New ones only: how often a list has to grow depends on the size of its items. */
    uint64_t allocations;
    /* Without their signs. A price moves long before a choice does, in a file that no test has. */
    uint64_t step_prices;
    uint64_t story_prices;
};

/* What has been done since the last call. */
struct work take_work(void);

#endif
