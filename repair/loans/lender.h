/* Another copy of the database, as its own repair has found it. */
#ifndef REPAIR_LOANS_LENDER_H
#define REPAIR_LOANS_LENDER_H

#include "repair/plan/plan.h"

struct lender {
    size_t number;              /* from 1 */
    dbmend_plan *plan;          /* it has stopped if the copy cannot be repaired alone */
    const dbmend_source *bytes; /* repaired, if that is sure; else only with conversions undone */
    struct stretch_set damage;  /* in those */
    uint64_t header_size;
    uint64_t records;
};

/* Fills in what follows from its plan, once that has its layers. */
void lender_survey(struct lender *lender);

/* The lowest layers, which only undo what happened to the file as a whole. */
size_t count_conversions(const dbmend_plan *plan);

/* What the layers from `depth` on change in the source below them. Free the result. */
struct stretch_set damage_below(dbmend_plan *plan, size_t depth);

static inline bool may_lend(const dbmend_plan *plan, const struct lender *lender)
{
    return plan_running(plan) && lender->plan->options.format == plan->options.format;
}

#endif
