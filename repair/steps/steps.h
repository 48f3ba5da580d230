/* The steps of a repair. Each tells a few stories, runs the later steps on every one of them, and
 * keeps the cheapest; so a later step can overrule an earlier one. */
#ifndef REPAIR_STEPS_STEPS_H
#define REPAIR_STEPS_STEPS_H

#include "repair/repairer.h"

/* Sets the format in the plan's options, or stops the plan. It has no rival stories. */
void settle_format(dbmend_plan *plan);

/* From here on each step calls the next. With copies, choose_loans comes between these two. */
void choose_conversions(dbmend_plan *plan);
void choose_duplicates(dbmend_plan *plan);

/* The header, the body and the finish are the format's. `blocks` belong elsewhere in the file. */
void tell_database(dbmend_plan *plan, const struct stretch *blocks, size_t block_count);

/* Runs all the steps from the conversions on, with the plan's lenders. */
void choose_loans(dbmend_plan *plan);

/* Whether choose_conversions has more than one story to tell. */
bool looks_converted(dbmend_plan *plan);

/* What a story has come to, whatever its price. */
struct yield {
    uint64_t kept; /* records */
    uint64_t trusted;
    uint64_t breaks; /* places at which they do not join up */
};

static inline struct yield yield_of(const struct states *states, const struct seams *seams)
{
    return (struct yield){states->last.end - states->totals[DBMEND_LOST],
                          states->totals[DBMEND_INTACT] + states->totals[DBMEND_MENDED],
                          seams->places};
}

static inline struct yield plan_yield(const dbmend_plan *plan)
{
    return yield_of(&plan->states, &plan->seams);
}

#endif
