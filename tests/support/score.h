/* Holds the result of a repair against the original. Records are equal if their values are, and
 * in CYDB their index and time. */
#ifndef TESTS_SUPPORT_SCORE_H
#define TESTS_SUPPORT_SCORE_H

#include "tests/support/trial.h"

struct score {
    size_t cases;
    size_t spared; /* records that no hit overlaps, gaps aside */
    size_t back;   /* those of them that are in the result */
    /* Records that the original did not have, or not so often, and that are not called doubtful or
     * lost. */
    size_t unmarked;
    size_t doubted; /* records that are right, and called doubtful */
    /* 1 if the verdict is not "salvaged" or "failed", or a fix is proven, and the records are not
     * the original's. Of a file that is said to end early, its first ones will do. */
    size_t overclaimed;
    size_t broken; /* 1 if the repair broke one of the rules in rules.h, or gave up with a status */
    size_t restorable; /* 1 if the damage took nothing away for good */
    size_t restored;   /* 1 if it is restorable, and the verdict is rightly "repaired" */
};

/* Leaves `broken` at 0, since that takes a second repair to tell. */
struct score score_records(const struct trial *trial, const struct repaired *repaired);
struct score score_repair(const struct trial *trial, const struct repaired *repaired);
void add_score(struct score *total, struct score score);

/* "2 of 90 spared records missing, 1 unmarked"; "" if nothing falls short. */
const char *shortfall(struct score score, const struct repaired *repaired);

#endif
