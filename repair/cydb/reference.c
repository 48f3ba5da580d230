/* A sibling table lends its header to one that has lost its own. Slot bytes can look like anything,
 * so of the old header only those values are kept whose neighbours agree with the sibling's. */
#include <stdlib.h>

#include "repair/cydb/header.h"
#include "repair/cydb/sample.h"

enum {
    SAMPLE_BYTES = 64 << 10,
    /* So many bytes that are not zero show that the end of a header is the sibling's. */
    TELLING_BYTES = 3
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

/* Where what is left of the old header ends, if its front may have been cut away; or 0. */
static size_t end_of_old_header(const dbmend_plan *plan, struct bytes own, struct bytes lent)
{
    uint32_t record_size = load_u32(lent.data + CYDB_RECORD_SIZE_AT);
    size_t descriptors = lent.size - CYDB_FIXED_HEADER;

    if (own.size >= CYDB_FIXED_HEADER && agree(own.data, lent.data, CYDB_HEADER_SIZE_AT, 4)
        && agree(own.data, lent.data, CYDB_FIELD_COUNT_AT, 2))
        return lent.size;
    for (size_t end = own.size; end > 0; end--) {
        struct bytes tail = after(lent, lent.size - min_u64(end, descriptors));
        bool leaves_whole_slots = (plan_top(plan)->size - end) % record_size == 0;

        if (starts_with(after(own, end - tail.size), tail)
            && nonzero_bytes(tail) >= (leaves_whole_slots ? 1 : TELLING_BYTES))
            return end;
    }
    return 0;
}

/* `own` is the old fixed header, with zeros for what is gone. True if all of its values are kept.
 */
static bool keep_own_values(uint8_t *lent, const uint8_t own[CYDB_FIXED_HEADER])
{
    bool has_count = agree(own, lent, CYDB_FIELD_COUNT_AT, 2);
    bool has_capacity = has_count && agree(own, lent, CYDB_HEADER_SIZE_AT, 4);
    bool has_times = has_count && agree(own, lent, CYDB_BITMAP_SIZE_AT, 4);
    bool has_index = agree(own, lent, CYDB_RECORD_SIZE_AT, 4);

    store_uint(lent + CYDB_CAPACITY_AT, 4, has_capacity ? load_u32(own + CYDB_CAPACITY_AT) : 0);
    if (has_times)
        memcpy(lent + CYDB_ORIGIN_AT, own + CYDB_ORIGIN_AT, 16);
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        store_uint(lent + ring_value_at(i), 4,
                   has_index ? load_u32(own + ring_value_at(i)) : CYDB_NONE);
    return has_capacity && has_times && has_index;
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
    size_t gone = header.size - end;
    uint8_t fixed[CYDB_FIXED_HEADER] = {0};

    if (end > own.size || !fits_slots(plan, table, end))
        return NO_LOAN;
    if (gone < sizeof fixed)
        memcpy(fixed + gone, own.data, sizeof fixed - gone);

    enum loan loan = keep_own_values(lent, fixed) ? FIELDS_LENT
                     : end                        ? HEADER_LENT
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
        size_t size = (size_t)min_u64(table.header_size, plan_top(plan)->size);
        uint8_t *own = malloc(table.header_size);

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
