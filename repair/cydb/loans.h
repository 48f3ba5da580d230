/* What other copies of a table can give it. */
#ifndef REPAIR_CYDB_LOANS_H
#define REPAIR_CYDB_LOANS_H

#include "repair/cydb/cydb.h"
#include "repair/loans/differences.h"

void cydb_judge_differences(dbmend_plan *plan, const struct lender *lender,
                            struct differences *differences);

/* Fills the lost, doubtful and empty records of the top, which is a valid table. */
void cydb_borrow_records(dbmend_plan *plan, const struct lender *lender);

/* A record that a copy has in the same slot, and the index that it has there. */
struct anchor {
    uint32_t position;
    uint32_t index;
};

struct anchors {
    struct anchor oldest;
    struct anchor newest;
};

bool cydb_find_anchors(struct open_table *own, struct anchors *anchors);

#endif
