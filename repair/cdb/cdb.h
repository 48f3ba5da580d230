#ifndef REPAIR_CDB_CDB_H
#define REPAIR_CDB_CDB_H

#include "repair/stream/mend.h"

/* The states of the search. */
enum {
    CDB_BEFORE_HEADER,
    CDB_UNORDERED,
    CDB_ORDERED /* plus the length of the last command */
};

extern const struct stream_rules cdb_rules;

void cdb_propose_mends(struct mender *mender);

/* Sorts the entries of the top, which has no other error, by the length of their command. */
void cdb_sort(dbmend_plan *plan);

#endif
