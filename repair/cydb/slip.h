/* A place where bytes were inserted or dropped, so that all later slots have shifted. */
#ifndef REPAIR_CYDB_SLIP_H
#define REPAIR_CYDB_SLIP_H

#include "repair/cydb/cydb.h"

struct slip {
    int64_t before; /* how far the slots are from their place, on each side */
    int64_t after;
    uint64_t from; /* the slip lies in a slot between these two, both included */
    uint64_t to;
    bool may_be_tail; /* `after` is only what the file's size says */
};

struct aligner {
    struct open_table *open;
    struct layer *layer;
    struct window ahead; /* for shifted slots, so that the two do not chase one window */
};

/* The whole slots that a slip swallows, besides the one that it hits. */
uint64_t slip_swallows(const struct table *table, int64_t before, int64_t after);

/* What the file has of a slot that is shifted. */
struct bytes shifted_slot(const struct open_table *open, struct window *window, uint64_t position,
                          int64_t shift);

/* Finds the slip's slot and undoes it. Returns the first slot that is in line again. */
uint64_t undo_slip(struct aligner *aligner, struct slip slip);

#endif
