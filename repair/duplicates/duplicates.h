/* Finds the stretches that a file has twice, next to the seams that a search has met. Records that
 * are equal by nature come in threes or more, or are bounded by no seam. */
#ifndef REPAIR_DUPLICATES_DUPLICATES_H
#define REPAIR_DUPLICATES_DUPLICATES_H

#include "repair/plan/plan.h"

enum {
    MOST_DUPLICATES = 8
};

/* A stretch next to its own copy. */
struct repeat {
    struct stretch bytes;
    uint64_t unmatched; /* how many the other copy lacks, zeros aside. They cost as a gap's do */
    cost if_chance;     /* that the two copies are equal, in a story without the repeat */
    cost as_block;      /* that one copy is among the blocks instead; or IMPOSSIBLE */
    /* Records can be equal by nature. So it counts only if, without it, the records break in so
     * many fewer places, or no record is gone. */
    uint64_t seams_owed;
    bool is_exact;
    bool is_guess;
    bool may_be_sectors; /* that were written over their neighbours */
};

struct duplicates {
    struct repeat repeats[MOST_DUPLICATES]; /* those that may be blocks come last */
    size_t repeat_count;
    cost if_chance;                         /* the highest of theirs */
    struct stretch blocks[MOST_DUPLICATES]; /* sectors that belong elsewhere, in the file's order */
    size_t block_count;
};

void find_duplicates(dbmend_plan *plan, const struct seams *seams, struct duplicates *duplicates);

/* Makes one copy of each repeat a suspect of the plan, if its copies differ or a seam lies in it.
 */
void suspect_repeats(dbmend_plan *plan, const struct duplicates *duplicates);

/* Adds a layer without the repeat, and its price. */
void remove_repeat(dbmend_plan *plan, struct repeat repeat);

#endif
