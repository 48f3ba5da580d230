#ifndef REPAIR_TRANSIT_H
#define REPAIR_TRANSIT_H

#include "repair/plan/plan.h"

/* Undoes what a transfer does to a file of any format: converted line ends, and bytes in front. */
void undo_transit(dbmend_plan *plan);

/* Whether that left errors in a table, and undid no more than its values can hold by chance. */
bool is_transit_doubtful(dbmend_plan *plan);

#endif
