/* Which of the slots in and around a site are whole, and which of those can be trusted. */
#ifndef REPAIR_CYDB_KEPT_SLOTS_H
#define REPAIR_CYDB_KEPT_SLOTS_H

#include "repair/cydb/fragments.h"

/* Counted from each side, with the context. */
struct kept_slots {
    uint64_t kept[SIDES];
    uint64_t trusted[SIDES]; /* the first of those */
    uint64_t empty;          /* of those from the back, the ones that follow its context */
};

/* For a site that stands for so many `slots`, from `position` on. */
struct kept_slots choose_kept_slots(struct fragments *fragments, uint64_t position, int64_t slots);

#endif
