/* The headers that a damaged one may have been, but for the capacity and the index. */
#ifndef REPAIR_CYDB_HEADER_H
#define REPAIR_CYDB_HEADER_H

#include "repair/cydb/cydb.h"
#include "repair/cydb/descriptors.h"

enum dimension {
    HEADER_SIZE,
    FIELD_COUNT,
    BITMAP_SIZE,
    RECORD_SIZE,
    DIMENSIONS
};

struct header_candidate {
    uint64_t values[DIMENSIONS];
    struct descriptor_changes changes;
    cost price;    /* of its changes, and of what is unusual in it */
    cost estimate; /* of the whole story, from the first slots and the file's size */
    bool is_guess;
    enum code cause;
};

enum {
    MOST_HEADER_CANDIDATES = 3
};

/* The likeliest first. */
struct header_candidates {
    struct header_candidate list[MOST_HEADER_CANDIDATES];
    size_t count;
};

void cydb_propose_headers(dbmend_plan *plan, const struct header_copy *stored,
                          struct header_candidates *candidates);

/* Adds a layer that writes it, and its price. */
void cydb_write_header(dbmend_plan *plan, const struct header_copy *stored,
                       const struct header_candidate *candidate);

bool cydb_accepts_reference(dbmend_plan *plan);

enum loan {
    NO_LOAN,        /* the slots do not fit the reference */
    FIELDS_LENT,    /* the table has kept its own capacity, times and index */
    HEADER_LENT,    /* in place of what was left of the old one */
    HEADER_PREFIXED /* in front of all the bytes, since nothing shows where the old one ended */
};

struct reference {
    const dbmend_source *table; /* NULL if there is none */
    size_t copy;                /* its number, if it is one of the copies */
};

/* Gives the top the header of the reference. Where that is a loan, its capacity is 0. */
enum loan cydb_borrow_header(dbmend_plan *plan, struct reference reference);

#endif
