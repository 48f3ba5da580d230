/* Blocks that changed places leave a seam at each of their edges, unless the two halves of a record
 * happen to fit there. */
#ifndef REPAIR_DUPLICATES_MOVED_BLOCKS_H
#define REPAIR_DUPLICATES_MOVED_BLOCKS_H

#include "repair/plan/plan.h"

/* If the seams lie on the edges of blocks, makes the edges next to them the plan's suspects. */
void suspect_other_edges(dbmend_plan *plan, const struct seams *seams);

#endif
