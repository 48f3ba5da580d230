/* Which slots of a table are live, and the five stored values that say so. */
#ifndef CORE_CYDB_RING_H
#define CORE_CYDB_RING_H

#include "core/cydb/layout.h"
#include "core/fault.h"

enum ring_value {
    FIRST_INDEX,
    MIN_INDEX,
    MIN_POSITION,
    MAX_INDEX,
    MAX_POSITION,
    RING_VALUES
};

struct ring_index {
    uint32_t values[RING_VALUES];
};

struct ring {
    uint32_t capacity;
    uint32_t count; /* of live slots */
    uint32_t min_index;
    uint32_t min_position;
};

size_t ring_value_at(enum ring_value which);
const char *ring_value_name(enum ring_value which);
struct ring_index ring_index_read(struct bytes header);

/* The index of an empty table, as the real writer stores it. */
#define EMPTY_RING_INDEX \
    ((struct ring_index){{CYDB_NONE, CYDB_NONE, CYDB_NONE, CYDB_NONE, CYDB_NONE}})

/* Whether an empty table's marks differ, with the one that the real reader crashes on as its min.
 */
bool ring_mixes_none_marks(const struct ring_index *index);

/* False, with a fault whose offset counts from the header's start, if the values disagree. */
bool ring_of(const struct ring_index *index, uint32_t capacity, struct ring *ring,
             struct fault *fault);

/* How many slots `position` is past the oldest. It is live if that is below the count. */
static inline uint32_t ring_age(const struct ring *ring, uint32_t position)
{
    return position >= ring->min_position ? position - ring->min_position
                                          : ring->capacity - ring->min_position + position;
}

static inline bool ring_is_live(const struct ring *ring, uint32_t position)
{
    return ring_age(ring, position) < ring->count;
}

static inline uint32_t ring_position(const struct ring *ring, uint64_t age)
{
    return (uint32_t)((ring->min_position + age) % ring->capacity);
}

/* Whether the real reader, given this first index, would take a record from an unused slot 0. */
static inline bool ring_misleads(const struct ring *ring, uint32_t first_index)
{
    return ring->count && !ring_is_live(ring, 0) && first_index > ring->min_index
           && first_index - ring->min_index < ring->count - 1;
}

/* How many slots from `position` on are, like it, all live or all unused. */
uint32_t ring_run(const struct ring *ring, uint32_t position);

/* Whether it starts as the writer's does before it wraps. */
static inline bool ring_is_filling(const struct ring *ring)
{
    return ring->min_index == 0 && ring->min_position == 0;
}

/* Whether the writer could have stored a record past the ring, and not yet the index: while it
 * fills the ring, or when it has given up the oldest record of a full one. */
static inline bool ring_may_lag(const struct ring *ring)
{
    return ring_is_filling(ring)
           || (ring->count + 1 == ring->capacity
               && ring->min_index % ring->capacity == ring->min_position);
}

#endif
