/* Tells the ring from those of the index's values that survive, and from which slots are in use. */
#ifndef REPAIR_CYDB_RINGS_H
#define REPAIR_CYDB_RINGS_H

#include "repair/cydb/drift.h"

struct ring_story {
    struct ring ring;
    cost price;
    bool is_append;    /* the writer had not finished the index */
    unsigned agreeing; /* stored values */
};

struct ring_choice {
    struct ring_story best;
    struct ring_story runner_up;
};

struct ring_choice cydb_choose_ring(struct open_table *open, const struct drift *drift);

/* The values for a ring, which are the stored ones wherever those will do. */
struct ring_index cydb_index_for(const struct ring *ring, const struct ring_index *stored);

#endif
