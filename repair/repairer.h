/* What repair knows of each format. */
#ifndef REPAIR_REPAIRER_H
#define REPAIR_REPAIRER_H

#include "repair/loans/differences.h"

struct repairer {
    /* Tells the cheapest story of the top, in which the database starts at offset 0: adds layers
     * that leave no error, adds to the price, and sets the states and the seams. */
    void (*repair)(dbmend_plan *plan);
    /* Adds layers that clear warnings. It is called again while some remain. */
    void (*tidy)(dbmend_plan *plan);
    /* Whether the options' reference can lend a header to this format. May be NULL. */
    bool (*accepts_reference)(dbmend_plan *plan);
    /* Corrects the verdicts on a copy's differences by what the format knows. May be NULL. */
    void (*judge_differences)(dbmend_plan *plan, const struct lender *lender,
                              struct differences *differences);
    /* Adds a layer with what a copy can lend to a top that is valid. May be NULL. */
    void (*borrow_records)(dbmend_plan *plan, const struct lender *lender);

    /* A warning that may be all that shows records out of line; or 0. */
    enum code sign_of_slip;
};

#define DECLARE_REPAIRER(name) extern const struct repairer name##_repairer;
FOR_EACH_FORMAT(DECLARE_REPAIRER)
#undef DECLARE_REPAIRER

const struct repairer *repairer_for(const struct format *format);

static inline const struct repairer *repairer_of(const dbmend_plan *plan)
{
    return repairer_for(plan->options.format);
}

#endif
