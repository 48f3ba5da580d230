#ifndef REPAIR_LOANS_SPLICES_H
#define REPAIR_LOANS_SPLICES_H

#include "repair/loans/differences.h"

/* Adds to `damage` each place where the file lacks bytes from the middle of one of the copy's
 * records to the middle of another. What is left may be well-formed, but no writer removes that. */
void find_splices(const struct lender *lender, const struct differences *differences,
                  struct stretch_set *damage);

#endif
