#include "core/cydb/ring.h"

static const struct {
    size_t at;
    const char *name;
} stored[RING_VALUES] = {
    {CYDB_FIRST_INDEX_AT, "first_index"},   {CYDB_MIN_INDEX_AT, "min_index"},
    {CYDB_MIN_POSITION_AT, "min_position"}, {CYDB_MAX_INDEX_AT, "max_index"},
    {CYDB_MAX_POSITION_AT, "max_position"},
};

size_t ring_value_at(enum ring_value which)
{
    return stored[which].at;
}

const char *ring_value_name(enum ring_value which)
{
    return stored[which].name;
}

struct ring_index ring_index_read(struct bytes header)
{
    struct ring_index index;

    for (size_t i = 0; i < RING_VALUES; i++)
        index.values[i] = (uint32_t)load_uint(slice(header, stored[i].at, 4));
    return index;
}

static bool blame(struct fault *fault, enum code code, const struct ring_index *index,
                  enum ring_value which, struct amount expected)
{
    uint32_t value = index->values[which];

    *fault = comparing(fault_at(code, stored[which].at, 4, in_header(stored[which].name)), expected,
                       cydb_is_none(value) ? words(code == CYDB_MIXED_NONE ? "-1" : "none")
                                           : number(value));
    return false;
}

/* Sets `is_empty` by the majority, and blames the first value that differs from it. */
static bool check_none_marks(const struct ring_index *index, bool *is_empty, struct fault *fault)
{
    unsigned marks = 0;

    for (enum ring_value i = MIN_INDEX; i < RING_VALUES; i++)
        marks += cydb_is_none(index->values[i]);
    *is_empty = marks > 2;
    for (enum ring_value i = *is_empty ? FIRST_INDEX : MIN_INDEX; i < RING_VALUES; i++)
        if (cydb_is_none(index->values[i]) != *is_empty)
            return blame(fault, CYDB_HALF_EMPTY_INDEX, index, i,
                         words(*is_empty ? "none" : "a number"));
    return true;
}

bool ring_mixes_none_marks(const struct ring_index *index)
{
    bool has_real_mark = false;

    for (size_t i = 0; i < RING_VALUES; i++)
        has_real_mark |= index->values[i] == CYDB_NONE;
    return has_real_mark && index->values[MIN_INDEX] == CYDB_SPECIFIED_NONE;
}

bool ring_of(const struct ring_index *index, uint32_t capacity, struct ring *ring,
             struct fault *fault)
{
    const uint32_t *values = index->values;
    bool is_empty;

    *ring = (struct ring){.capacity = capacity};
    if (!check_none_marks(index, &is_empty, fault))
        return false;
    if (is_empty)
        return !ring_mixes_none_marks(index)
               || blame(fault, CYDB_MIXED_NONE, index, MIN_INDEX, words("-2"));
    if (values[MIN_POSITION] >= capacity)
        return blame(fault, CYDB_INDEX_MISMATCH, index, MIN_POSITION,
                     words("a position below the capacity"));
    if (values[MAX_INDEX] < values[MIN_INDEX] || values[MAX_INDEX] - values[MIN_INDEX] >= capacity)
        return blame(fault, CYDB_INDEX_MISMATCH, index, MAX_INDEX,
                     words("an index within one capacity of the min index"));
    *ring = (struct ring){capacity, values[MAX_INDEX] - values[MIN_INDEX] + 1, values[MIN_INDEX],
                          values[MIN_POSITION]};

    uint32_t last = ring_position(ring, ring->count - 1);
    uint32_t first = ring->min_index + ring_age(ring, 0);

    if (values[MAX_POSITION] != last)
        return blame(fault, CYDB_INDEX_MISMATCH, index, MAX_POSITION, number(last));
    /* The writer leaves the first index at none until the ring wraps. */
    if (ring_is_live(ring, 0) && values[FIRST_INDEX] != first
        && !(cydb_is_none(values[FIRST_INDEX]) && ring->min_position == 0))
        return blame(fault, CYDB_FIRST_INDEX, index, FIRST_INDEX, number(first));
    return !ring_misleads(ring, values[FIRST_INDEX])
           || blame(fault, CYDB_FIRST_INDEX, index, FIRST_INDEX, words("none"));
}

uint32_t ring_run(const struct ring *ring, uint32_t position)
{
    uint32_t age = ring_age(ring, position);

    return (uint32_t)min_u64((age < ring->count ? ring->count : ring->capacity) - age,
                             ring->capacity - position);
}
