#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "repair/cydb/cydb.h"

enum {
    SAMPLE_SLOTS = 256,
    SAMPLE_BYTES = 256 << 10,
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
    enum table_verdict verdict =
        cydb_read_table((struct bytes){copy->data, copy->size}, table, fault);

    if (verdict == TABLE_NO_MEMORY)
        store_fail(&plan->store, DBMEND_NO_MEMORY);
    return verdict == TABLE_SOUND;
}

bool cydb_open(dbmend_plan *plan, struct open_table *open)
{
    struct fault fault;

    *open = (struct open_table){.plan = plan};
    plan_open_window(plan, &open->window);
    if (cydb_copy_header(plan, plan_top(plan), false, &open->header)
        && cydb_parse_copy(plan, &open->header, &open->table, &fault)) {
        open->has_ring = ring_of(&open->table.index, open->table.capacity, &open->ring, &fault);
        if (open->table.record_size <= plan->options.max_record)
            return true;
        store_fail(&plan->store, DBMEND_RECORD_LIMIT);
    }
    cydb_close(open);
    return false;
}

void cydb_close(struct open_table *open)
{
    plan_close_window(open->plan, &open->window);
    cydb_free_table(&open->table);
    free(open->header.data);
}

struct bytes cydb_slot_at(struct window *window, const struct table *table, uint64_t offset)
{
    /* Searches go back a few slots again and again, so those stay in the window. */
    uint64_t behind = min_u64(offset, window->chunk / 2);

    window_seek(window, offset >= window->start ? max_u64(window->start, offset - behind)
                                                : offset - behind);
    return window_peek(window, offset, table->record_size);
}

enum slot_state cydb_state_of(struct open_table *open, uint64_t position)
{
    const struct table *table = &open->table;

    return cydb_judge_slot(table,
                           cydb_slot_at(&open->window, table, cydb_offset_of(table, position)))
        .state;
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

unsigned cydb_malformed_share(dbmend_plan *plan, const struct table *table)
{
    uint64_t end = min_u64(cydb_file_size(table), (uint64_t)table->header_size + SAMPLE_BYTES);
    unsigned used = 0;
    unsigned malformed = 0;
    struct window window;

    plan_open_window(plan, &window);
    for (uint64_t at = table->header_size; at < min_u64(end, window.size) && used < SAMPLE_SLOTS;
         at += table->record_size) {
        struct bytes slot = window_peek(&window, at, (size_t)min_u64(table->record_size, end - at));
        enum slot_state state = cydb_judge_slot(table, slot).state;

        used += state != SLOT_EMPTY;
        malformed += state > SLOT_SOUND;
    }
    plan_close_window(plan, &window);
    return used ? 100 * malformed / used : 0;
}

const char *cydb_name_slots(char text[64], uint64_t from, uint64_t to)
{
    if (to - from == 1)
        (void)snprintf(text, 64, "slot %" PRIu64, from);
    else
        (void)snprintf(text, 64, "slots %" PRIu64 " to %" PRIu64, from, to - 1);
    return text;
}
