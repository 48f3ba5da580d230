/* Puts a copy's bytes in the place of damaged ones. */
#ifndef REPAIR_LOANS_LOANS_H
#define REPAIR_LOANS_LOANS_H

#include "repair/loans/differences.h"

/* A layer for what this copy lends; NULL if the plan has stopped. */
struct layer *loan_begin(dbmend_plan *plan, const struct lender *lender);

/* Adds a layer with the differences that are lent, unless there are none; and returns whether. */
bool lend_differences(dbmend_plan *plan, const struct lender *lender,
                      const struct differences *differences);

/* Gives the state `borrowed` to the top's records that hold lent bytes, unless they are in doubt.
 */
void mark_borrowed(dbmend_plan *plan);

#endif
