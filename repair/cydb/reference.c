/* A sibling table lends its header to one that has lost its own. Slot bytes can look like anything,
 * so of the old header only those values are kept whose neighbours agree with the sibling's. */
#include <stdlib.h>

#include "repair/cydb/header.h"
#include "repair/cydb/sample.h"

enum {
    SAMPLE_BYTES = 64 << 10,
    /* So many bytes that are not zero show that the end of a header is the sibling's. */
    TELLING_BYTES = 3,
    LONGEST_SLIP = SECTOR
};

/* Free both, whatever the result. */
static bool load_reference(dbmend_plan *plan, const dbmend_source *source, struct header_copy *copy,
                           struct table *table)
{
    struct fault fault;

    *table = (struct table){0};
    return cydb_copy_header(plan, source, false, copy)
           && starts_with(bytes_of_header(copy), CYDB_MAGIC)
           && cydb_parse_copy(plan, copy, table, &fault);
}

bool cydb_accepts_reference(dbmend_plan *plan)
{
    struct header_copy copy;
    struct table table;
    bool is_sound = load_reference(plan, plan->options.reference, &copy, &table);

    cydb_free_table(&table);
    free(copy.data);
    return is_sound;
}

static bool agree(const uint8_t *own, const uint8_t *lent, size_t at, size_t size)
{
    return memcmp(own + at, lent + at, size) == 0;
}

/* Where the last `size` bytes of the lent header, or as many as fit, end in the file; or 0. */
static size_t find_tail(const dbmend_plan *plan, struct bytes own, struct bytes lent, size_t size)
{
    uint32_t record_size = load_u32(lent.data + CYDB_RECORD_SIZE_AT);

    for (size_t end = own.size; end > 0; end--) {
        struct bytes tail = after(lent, lent.size - min_u64(end, size));
        bool leaves_whole_slots = (plan_top(plan)->size - end) % record_size == 0;

        if (starts_with(after(own, end - tail.size), tail)
            && nonzero_bytes(tail) >= (leaves_whole_slots ? 1 : TELLING_BYTES))
            return end;
    }
    return 0;
}

/* Whether its last bytes are the lent header's: a few, or all from where the two part. */
static bool ends_like(struct bytes own, struct bytes lent)
{
    size_t same = CYDB_FIXED_HEADER
                  + shared_start(after(own, CYDB_FIXED_HEADER), after(lent, CYDB_FIXED_HEADER));
    size_t size = own.size < same ? TELLING_BYTES : (size_t)min_u64(own.size - same, TELLING_BYTES);

    return starts_with(after(own, own.size - size), after(lent, lent.size - size));
}

/* Where what is left of the old header ends, if it may have lost or gained bytes; or 0. */
static size_t end_of_old_header(const dbmend_plan *plan, struct bytes own, struct bytes lent)
{
    size_t end = find_tail(plan, own, lent, lent.size - CYDB_FIXED_HEADER);
    bool has_front = own.size >= CYDB_FIXED_HEADER
                     && agree(own.data, lent.data, CYDB_HEADER_SIZE_AT, 4)
                     && agree(own.data, lent.data, CYDB_FIELD_COUNT_AT, 2);

    if (end > lent.size / 2 || !has_front)
        return end;
    /* Of descriptors that were hit, the last may be left; if not, the size shows a slip in them. */
    end = find_tail(plan, own, lent, CYDB_DESCRIPTOR + 2);
    if (end > CYDB_FIXED_HEADER)
        return end;

    uint64_t body =
        (uint64_t)load_u32(own.data + CYDB_CAPACITY_AT) * load_u32(lent.data + CYDB_RECORD_SIZE_AT);
    uint64_t by_size = plan_top(plan)->size - body;

    return by_size > CYDB_ORIGIN_AT && by_size <= own.size
                   && ends_like(slice(own, 0, by_size), lent)
                   && !starts_with(after(own, lent.size - TELLING_BYTES),
                                   after(lent, lent.size - TELLING_BYTES))
               ? (size_t)by_size
               : lent.size;
}

enum kept_values {
    KEPT_CAPACITY = 1,
    KEPT_TIMES = 2,
    KEPT_INDEX = 4,
    KEPT_ALL = 7
};

/* `own` is the old fixed header, with zeros for what is gone. */
static unsigned keep_own_values(uint8_t *lent, const uint8_t own[CYDB_FIXED_HEADER])
{
    bool has_count = agree(own, lent, CYDB_FIELD_COUNT_AT, 2);
    bool has_capacity = has_count && agree(own, lent, CYDB_HEADER_SIZE_AT, 4);
    bool has_times = has_count && agree(own, lent, CYDB_BITMAP_SIZE_AT, 4);
    bool has_index = agree(own, lent, CYDB_RECORD_SIZE_AT, 4);

    if (has_capacity)
        memcpy(lent + CYDB_CAPACITY_AT, own + CYDB_CAPACITY_AT, 4);
    if (has_times)
        memcpy(lent + CYDB_ORIGIN_AT, own + CYDB_ORIGIN_AT, 16);
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES && has_index; i++)
        memcpy(lent + ring_value_at(i), own + ring_value_at(i), 4);
    return (has_capacity ? KEPT_CAPACITY : 0U) | (has_times ? KEPT_TIMES : 0U)
           | (has_index ? KEPT_INDEX : 0U);
}

/* The values lie as the old header's end has them, or in front of a slip as its start does. True if
 * all are kept. */
static bool keep_values_of_old_header(uint8_t *lent, size_t size, struct bytes old)
{
    size_t gone = size - (size_t)min_u64(size, old.size);
    struct bytes by_end = slice(after(old, old.size + gone - size), 0,
                                CYDB_FIXED_HEADER - min_u64(gone, CYDB_FIXED_HEADER));
    struct bytes by_start = slice(old, 0, CYDB_FIXED_HEADER);
    uint8_t fixed[2][CYDB_FIXED_HEADER] = {{0}};

    store_uint(lent + CYDB_CAPACITY_AT, 4, 0);
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        store_uint(lent + ring_value_at(i), 4, CYDB_NONE);
    memcpy(fixed[0] + CYDB_FIXED_HEADER - by_end.size, by_end.data, by_end.size);
    memcpy(fixed[1], by_start.data, by_start.size);

    unsigned kept = keep_own_values(lent, fixed[0]);

    return (kept | keep_own_values(lent, fixed[1])) == KEPT_ALL;
}

/* Noise may take the first slots, but most of what follows must be sound. */
static bool fits_slots(dbmend_plan *plan, const struct table *table, uint64_t from)
{
    struct window window;
    struct sample sample = {.table = table, .window = &window};
    uint64_t size = plan_top(plan)->size;

    if (table->record_size > plan->options.max_record)
        return false;
    plan_open_window(plan, &window);
    /* The slots lie as behind an overwritten header, or as behind a front that was cut away. */
    uint64_t starts[] = {cydb_offset_of(table, size / 2 / table->record_size), table->header_size,
                         from};

    for (size_t i = 0; i < COUNT_OF(starts) && !sample.sound; i++) {
        sample.passed_over = 0;
        sample_slots(&sample, starts[i], size, SAMPLE_BYTES);
    }
    plan_close_window(plan, &window);
    return sample.sound ? sample.passed_over <= SECTOR + 2 * sample.sound * table->record_size
                        : from && !sample.passed_over;
}

static enum loan lend(dbmend_plan *plan, struct bytes own, uint8_t *lent, const struct table *table)
{
    struct bytes header = {lent, table->header_size};
    size_t end = end_of_old_header(plan, own, header);

    if (end > own.size || !fits_slots(plan, table, end))
        return NO_LOAN;

    enum loan loan = keep_values_of_old_header(lent, header.size, slice(own, 0, end)) ? FIELDS_LENT
                     : end                                                            ? HEADER_LENT
                           : HEADER_PREFIXED;
    struct layer *layer = plan_begin(plan);

    if (!layer)
        return NO_LOAN;
    layer_fix(layer, (struct fix){.wording = loan == FIELDS_LENT ? FIX_CYDB_BORROWED_FIELDS
                                                                 : FIX_CYDB_BORROWED_HEADER,
                                  .is_guess = true});
    layer_replace(layer, 0, end, header);
    return plan_push(plan, layer) ? loan : NO_LOAN;
}

enum loan cydb_borrow_header(dbmend_plan *plan, struct reference reference)
{
    struct header_copy lent;
    struct table table;
    enum loan loan = NO_LOAN;

    if (load_reference(plan, reference.table, &lent, &table)) {
        size_t size =
            (size_t)min_u64((uint64_t)table.header_size + LONGEST_SLIP, plan_top(plan)->size);
        uint8_t *own = malloc(size + 1);

        if (own) {
            plan_read(plan, 0, own, size);
            loan = lend(plan, (struct bytes){own, size}, lent.data, &table);
        } else {
            store_fail(&plan->store, DBMEND_NO_MEMORY);
        }
        if (loan != NO_LOAN)
            plan->layers[plan->depth - 1]->copy = reference.copy;
        free(own);
    }
    cydb_free_table(&table);
    free(lent.data);
    return loan;
}
