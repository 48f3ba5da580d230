#include <stdlib.h>

#include "repair/cydb/cydb.h"

enum {
    /* What is read of a header that does not say its own size. */
    DAMAGED_HEADER = 256 << 10
};

bool cydb_copy_header(dbmend_plan *plan, const dbmend_source *source, bool is_damaged,
                      struct header_copy *copy)
{
    uint8_t fixed[CYDB_FIXED_HEADER];

    *copy = (struct header_copy){.file_size = source->size};
    if (source_is_stream(source) || source->size < sizeof fixed || !plan_running(plan))
        return false;
    store_fail(&plan->store, dbmend_source_read(source, 0, fixed, sizeof fixed));
    if (!plan_running(plan))
        return false;

    uint64_t bound = cydb_header_bound((struct bytes){fixed, sizeof fixed});

    if (is_damaged)
        bound = max_u64(bound, DAMAGED_HEADER);
    else
        bound = min_u64(bound, max_u64(load_u32(fixed + CYDB_HEADER_SIZE_AT), sizeof fixed));
    copy->size = (size_t)min_u64(bound, source->size);
    copy->data = malloc(copy->size);
    store_fail(&plan->store, copy->data ? dbmend_source_read(source, 0, copy->data, copy->size)
                                        : DBMEND_NO_MEMORY);
    return plan_running(plan);
}

bool cydb_parse_copy(dbmend_plan *plan, const struct header_copy *copy, struct table *table,
                     struct fault *fault)
{
    enum table_verdict verdict = cydb_read_table(bytes_of_header(copy), table, fault);

    if (verdict == TABLE_NO_MEMORY)
        store_fail(&plan->store, DBMEND_NO_MEMORY);
    return verdict == TABLE_SOUND;
}

void cydb_set_capacity(struct open_table *open, uint32_t capacity)
{
    struct fault fault;

    open->table.capacity = capacity;
    open->has_ring = capacity && ring_of(&open->table.index, capacity, &open->ring, &fault);
}

bool cydb_open(dbmend_plan *plan, struct open_table *open)
{
    struct fault fault;

    *open = (struct open_table){.plan = plan};
    plan_open_window(plan, &open->window);
    if (cydb_copy_header(plan, plan_top(plan), false, &open->header)) {
        uint8_t *stored = open->header.data + CYDB_CAPACITY_AT;
        uint32_t capacity = load_u32(stored);

        store_uint(stored, 4, max_u64(capacity, 1));
        if (!cydb_parse_copy(plan, &open->header, &open->table, &fault))
            plan_give_up(plan, BEYOND_REPAIR);
        else if (open->table.record_size > plan->options.max_record)
            store_fail(&plan->store, DBMEND_RECORD_LIMIT);
        cydb_set_capacity(open, capacity);
    }
    if (open->header.data && plan_running(plan))
        return true;
    cydb_close(open);
    return false;
}

void cydb_close(struct open_table *open)
{
    plan_close_window(open->plan, &open->window);
    cydb_free_table(&open->table);
    free(open->header.data);
}

struct bytes cydb_bytes_at(struct window *window, uint64_t offset, size_t size)
{
    /* Searches go back a few slots again and again, so those stay in the window. */
    uint64_t behind = min_u64(offset, window->chunk / 4);

    window_seek(window, offset >= window->start ? max_u64(window->start, offset - behind)
                                                : offset - behind);
    return window_peek(window, offset, size);
}

uint64_t cydb_zeros_at(struct window *window, uint64_t offset, uint64_t limit)
{
    uint64_t at = offset;

    for (size_t zeros = 1; zeros && at < limit; at += zeros)
        zeros = leading_zeros(cydb_bytes_at(window, at, (size_t)min_u64(limit - at, 4096)));
    return at - offset;
}

enum slot_state cydb_state_of(struct open_table *open, uint64_t position)
{
    return cydb_judge_slot(&open->table, cydb_slot_at(open, cydb_offset_of(&open->table, position)))
        .state;
}

dbmend_state cydb_trust_of(struct open_table *open, uint64_t position)
{
    struct state_run run = {0};

    store_fail(&open->plan->store,
               states_find_in(&open->plan->states, &open->states, position, &run));
    return (dbmend_state)run.state;
}

uint64_t cydb_live_between(const struct open_table *open, uint64_t from, uint64_t to)
{
    uint64_t live = 0;

    to = min_u64(to, open->table.capacity);
    for (uint64_t run; open->has_ring && from < to; from += run) {
        run = min_u64(ring_run(&open->ring, (uint32_t)from), to - from);
        if (ring_is_live(&open->ring, (uint32_t)from))
            live += run;
    }
    return live;
}
