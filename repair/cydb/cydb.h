/* What the steps of a CYDB repair share. repair.c has their order. */
#ifndef REPAIR_CYDB_CYDB_H
#define REPAIR_CYDB_CYDB_H

#include "core/cydb/slot.h"
#include "repair/plan/plan.h"

/* A header is small and often rewritten, so its accidents do not get dearer with the file. */
#define HEADER_ACCIDENT (ACCIDENT_KIND + BITS(7))

/* A copy of the bytes that a source's header may take up. */
struct header_copy {
    uint8_t *data;
    size_t size;
    uint64_t file_size;
};

static inline struct bytes bytes_of_header(const struct header_copy *copy)
{
    return (struct bytes){copy->data, copy->size};
}

/* False if the source is shorter than the fixed header, or the plan has stopped. Free `data`. */
bool cydb_copy_header(dbmend_plan *plan, const dbmend_source *source, bool is_damaged,
                      struct header_copy *copy);

/* Whether the header is sound. The table must be freed either way. */
bool cydb_parse_copy(dbmend_plan *plan, const struct header_copy *copy, struct table *table,
                     struct fault *fault);

/* The top of the plan as a table whose header is sound, but for its capacity and index. */
struct open_table {
    dbmend_plan *plan;
    struct header_copy header;
    struct table table;
    struct ring ring;
    bool has_ring;
    struct window window;
    struct state_page states; /* the plan's must not change once one has been asked for */
};

/* If it returns false, there is nothing to close. A capacity of 0 stays 0. */
bool cydb_open(dbmend_plan *plan, struct open_table *open);
void cydb_close(struct open_table *open);

/* Sets the capacity, and with it the ring. */
void cydb_set_capacity(struct open_table *open, uint32_t capacity);

static inline uint64_t cydb_offset_of(const struct table *table, uint64_t position)
{
    return table->header_size + position * table->record_size;
}

/* What the file has of `size` bytes at `offset`. Void after the window's next use. */
struct bytes cydb_bytes_at(struct window *window, uint64_t offset, size_t size);

static inline struct bytes cydb_slot_at(struct open_table *open, uint64_t offset)
{
    return cydb_bytes_at(&open->window, offset, open->table.record_size);
}

struct slot_pair {
    struct bytes before;
    struct bytes slot;
};

/* The slot at `offset`, and if asked the one in front of it, from one view. */
static inline struct slot_pair cydb_pair_at(struct window *window, const struct table *table,
                                            uint64_t offset, bool with_before)
{
    size_t before = with_before ? table->record_size : 0;
    struct bytes both = cydb_bytes_at(window, offset - before, before + table->record_size);

    return (struct slot_pair){slice(both, 0, before), after(both, before)};
}

/* How many zeros stand at `offset`, counting no further than `limit`. */
uint64_t cydb_zeros_at(struct window *window, uint64_t offset, uint64_t limit);

enum slot_state cydb_state_of(struct open_table *open, uint64_t position);

/* While the plan's states are in the order of the slots. */
dbmend_state cydb_trust_of(struct open_table *open, uint64_t position);

/* The real writer puts each record at its index modulo the capacity. */
static inline cost cydb_price_of_numbering(const struct ring *ring)
{
    return !ring->count || ring->min_index % ring->capacity == ring->min_position
               ? 0
               : BITS(4) + cost_of_choice(ring->capacity);
}

/* Whether a sound index says so of this slot. */
static inline bool cydb_is_unused(const struct open_table *open, int64_t position)
{
    return open->has_ring && position >= 0 && position < open->table.capacity
           && !ring_is_live(&open->ring, (uint32_t)position);
}

/* How many slots from `from` to `to` hold records; 0 if the index is damaged. */
uint64_t cydb_live_between(const struct open_table *open, uint64_t from, uint64_t to);

/* Of the types with the size of this field, the one that fits its values and its damaged code. */
uint32_t cydb_likeliest_type(dbmend_plan *plan, const struct table *table, size_t field,
                             uint32_t stored_code);

void cydb_tidy_table(dbmend_plan *plan);

#endif
