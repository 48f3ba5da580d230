/* Compares the bytes of two sources, or of two places in one. A failed read goes to the store. */
#ifndef REPAIR_PLAN_COMPARE_H
#define REPAIR_PLAN_COMPARE_H

#include "repair/plan/stretches.h"

struct place_in_source {
    const dbmend_source *source;
    uint64_t at;
};

/* How many bytes from the two places on are equal. */
uint64_t equal_behind(struct store *store, struct place_in_source a, struct place_in_source b);

/* How many bytes in front of them are, up to `most`. */
uint64_t equal_before(struct store *store, struct place_in_source a, struct place_in_source b,
                      uint64_t most);

uint64_t nonzero_in(struct store *store, const dbmend_source *source, struct stretch stretch);

#endif
