/* Follows a decoder through the top of a plan, and turns what it finds into a layer. */
#ifndef REPAIR_CURES_H
#define REPAIR_CURES_H

#include "repair/mend.h"
#include "repair/plan/plan.h"

struct salvage {
    propose_fn *propose_all;
    bool refuses_doubt; /* a record that cannot be mended for certain is set aside */
    bool (*also_cures)(enum code warning); /* may be NULL */
                                           /* What the pass found. */
    struct summary summary;
    bool had_doubt;
};

/* Mends records, sets aside those that cannot be, and cures the other errors that have a cure.
 * False if that adds no layer. */
bool salvage_records(dbmend_plan *plan, struct salvage *salvage);

/* Cures the warnings that have a cure. */
void cure_warnings(dbmend_plan *plan);

#endif
