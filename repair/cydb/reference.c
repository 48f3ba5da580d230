/* A sibling table lends its header to one that has lost its own. */
#include <stdlib.h>

#include "repair/cydb/cydb.h"

enum {
    /* Of the slots behind the first two that are sound. */
    TOLERATED_SHARE = 50
};

/* Free both, whatever the result. */
static bool load_reference(dbmend_plan *plan, struct header_copy *copy, struct table *table)
{
    struct fault fault;

    *table = (struct table){0};
    return cydb_copy_header(plan, plan->options.reference, false, copy)
           && starts_with((struct bytes){copy->data, copy->size}, CYDB_MAGIC)
           && cydb_parse_copy(plan, copy, table, &fault);
}

bool cydb_accepts_reference(dbmend_plan *plan)
{
    struct header_copy copy;
    struct table table;
    bool is_sound = load_reference(plan, &copy, &table);

    cydb_free_table(&table);
    free(copy.data);
    return is_sound;
}

/* Keeps what the table's own header still says, where the values around it are intact. */
static void keep_own_values(uint8_t *lent, const uint8_t own[CYDB_FIXED_HEADER], uint64_t body,
                            struct table *table)
{
    bool has_count = memcmp(lent + CYDB_FIELD_COUNT_AT, own + CYDB_FIELD_COUNT_AT, 2) == 0;

    table->capacity =
        (uint32_t)min_u64((body + table->record_size - 1) / table->record_size, UINT32_MAX);
    if (has_count && load_u32(own + CYDB_HEADER_SIZE_AT) == table->header_size
        && load_u32(own + CYDB_CAPACITY_AT))
        table->capacity = load_u32(own + CYDB_CAPACITY_AT);
    store_uint(lent + CYDB_CAPACITY_AT, 4, table->capacity);
    if (has_count && load_u32(own + CYDB_BITMAP_SIZE_AT) == table->bitmap_size)
        memcpy(lent + CYDB_ORIGIN_AT, own + CYDB_ORIGIN_AT, 16);
    /* The sibling's index says nothing of this table. What is left of its own is mended later. */
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        memcpy(lent + ring_value_at(i), own + ring_value_at(i), 4);
}

/* Where the slots start, in a file whose front was cut away rather than overwritten. */
struct front {
    size_t size;
    bool is_header; /* it is the end of the header, not that of a slot */
};

/* Then only the end of the file shows how the slots lie. */
static struct front front_if_cut(const struct header_copy *own, const struct header_copy *lent,
                                 const struct table *table)
{
    size_t descriptors = table->header_size - CYDB_FIXED_HEADER;
    struct front front = {(size_t)(own->file_size % table->record_size), false};

    for (size_t end = front.size; end <= min_u64(table->header_size, own->size);
         end += table->record_size) {
        size_t shared = (size_t)min_u64(end, descriptors);

        if (memcmp(own->data + end - shared, lent->data + table->header_size - shared, shared) == 0)
            front = (struct front){end, true};
    }
    return front;
}

static unsigned malformed_from(dbmend_plan *plan, struct table table, size_t start)
{
    table.header_size = (uint32_t)start;
    table.capacity = UINT32_MAX;
    return start < plan_top(plan)->size ? cydb_malformed_share(plan, &table) : UINT8_MAX;
}

static bool is_record_at(const struct header_copy *own, const struct table *table, size_t start)
{
    struct bytes slot = slice((struct bytes){own->data, own->size}, start, table->record_size);

    return slot.size == table->record_size && cydb_judge_slot(table, slot).state == SLOT_SOUND;
}

static bool has_record_in_front(const struct header_copy *own, const struct table *table,
                                size_t from)
{
    for (size_t at = from; at < table->header_size; at += table->record_size)
        if (is_record_at(own, table, at))
            return true;
    return false;
}

/* The damage that took the header often goes on into the first slots. */
static size_t first_records(const struct header_copy *own, const struct table *table)
{
    for (size_t at = table->header_size; at < own->size; at += table->record_size)
        if (is_record_at(own, table, at) && is_record_at(own, table, at + table->record_size))
            return at;
    return table->header_size;
}

/* Sets `front`, and tells whether the slots behind it fit the reference. */
static bool find_front(dbmend_plan *plan, const struct header_copy *own,
                       const struct header_copy *lent, const struct table *table,
                       struct front *front)
{
    struct front cut = front_if_cut(own, lent, table);
    unsigned if_overwritten = malformed_from(plan, *table, first_records(own, table));
    unsigned if_cut = malformed_from(plan, *table, cut.size);
    bool is_cut = cut.is_header && cut.size >= CYDB_DESCRIPTOR;

    /* If the size fits both, it takes nothing but slots in the header's place, and one in use. */
    if (own->file_size <= table->header_size)
        is_cut = true;
    else if (cut.size % table->record_size == table->header_size % table->record_size)
        is_cut |= !if_cut && has_record_in_front(own, table, cut.size);
    else
        is_cut |= if_cut + all_zero((struct bytes){own->data, CYDB_FIXED_HEADER}) <= if_overwritten;
    *front = is_cut ? cut : (struct front){table->header_size, true};
    return (is_cut ? if_cut : if_overwritten) <= TOLERATED_SHARE;
}

static bool write_header(dbmend_plan *plan, struct bytes header, struct front front)
{
    struct layer *layer = plan_begin(plan);
    struct fix fix = {.code = FILE_HEADER_LOST,
                      .confidence = DBMEND_GUESSED,
                      .caveat = front.size == header.size
                                    ? "slots that the same damage wiped now read as nulls"
                                    : "the front of the file is missing, and may have held slots",
                      .set_aside = front.is_header ? 0 : front.size};

    if (!layer)
        return false;
    layer_fix(layer, fix, "wrote the header of the reference, with this table's capacity");
    layer_replace(layer, 0, front.size, header);
    return plan_push(plan, layer);
}

bool cydb_borrow_header(dbmend_plan *plan, const struct header_copy *own)
{
    struct header_copy lent;
    struct table table;
    struct front front;
    bool fits = load_reference(plan, &lent, &table) && find_front(plan, own, &lent, &table, &front);

    if (fits) {
        uint8_t fixed[CYDB_FIXED_HEADER] = {0};
        size_t gone = table.header_size - (front.is_header ? front.size : 0);

        if (gone < sizeof fixed)
            memcpy(fixed + gone, own->data, sizeof fixed - gone);
        keep_own_values(lent.data, fixed, own->file_size - front.size, &table);
        fits = write_header(plan, (struct bytes){lent.data, table.header_size}, front);
    }
    cydb_free_table(&table);
    free(lent.data);
    return fits;
}
