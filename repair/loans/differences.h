/* Where a file and a copy differ, and at which of those places the copy may be the right one. */
#ifndef REPAIR_LOANS_DIFFERENCES_H
#define REPAIR_LOANS_DIFFERENCES_H

#include "repair/loans/lender.h"

struct difference {
    struct stretch own;
    struct stretch lent;
    uint64_t own_nonzero;
    uint64_t lent_nonzero;
    uint64_t agreement; /* bytes that the two share on either side, behind the header */
    bool is_part;       /* of one in which the damage of the two overlaps */
    bool is_explained;  /* one of the two is damaged here */
    bool is_anchored;   /* the two are one database, and agree around it */
    bool is_lent;
    bool is_open; /* the opposite is tried too, if that may leave the file without errors */
};

struct differences {
    struct difference *list;
    size_t count;
    size_t capacity;
};

/* `damage` is that of the plan's top; NULL if it has no repair of its own. Free `list`. */
struct differences find_differences(dbmend_plan *plan, const struct lender *lender,
                                    const struct stretch_set *damage);

#endif
