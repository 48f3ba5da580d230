#ifndef REPAIR_CDB_CDB_H
#define REPAIR_CDB_CDB_H

#include "repair/mend.h"
#include "repair/plan/plan.h"

void cdb_propose(struct mender *mender);

/* Sorts the entries of the top, which has no other error, by the length of their command. */
void cdb_sort(dbmend_plan *plan);

#endif
