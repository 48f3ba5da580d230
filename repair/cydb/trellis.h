/* Finds several slips at once, as the cheapest way to explain every byte of a table (Viterbi's
 * algorithm over slots and shifts). That sees slips whose slots stay well-formed, and tells apart
 * shifts that differ by whole slots. It is too slow for large tables. */
#ifndef REPAIR_CYDB_TRELLIS_H
#define REPAIR_CYDB_TRELLIS_H

#include "repair/cydb/cydb.h"

enum {
    MOST_TURNS = 32
};

/* The slots behind `position` are shifted by `shift`. */
struct turn {
    uint64_t position;
    int64_t shift;
};

struct route {
    struct turn turns[MOST_TURNS];
    size_t count;
};

/* The last turn leads to the shift that the file's size gives. There are none if the table is too
 * large, or has too many. */
struct route cydb_find_route(struct open_table *open);

#endif
