/* A sibling table lends its header to one that has lost its own. */
#include <stdlib.h>

#include "repair/cydb/cydb.h"

enum {
    /* Damage to a header often reaches some of the slots behind it too. */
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

static bool agree_at(const struct header_copy *a, const struct header_copy *b, size_t at,
                     size_t size)
{
    return memcmp(a->data + at, b->data + at, size) == 0;
}

/* Keeps what the table's own header still says, where the values around it are intact. */
static void keep_own_values(struct header_copy *lent, const struct header_copy *own,
                            struct table *table)
{
    uint64_t body = own->file_size - table->header_size;
    bool has_count = agree_at(lent, own, CYDB_FIELD_COUNT_AT, 2);

    table->capacity =
        (uint32_t)min_u64((body + table->record_size - 1) / table->record_size, UINT32_MAX);
    if (has_count && agree_at(lent, own, CYDB_HEADER_SIZE_AT, 4)
        && load_u32(own->data + CYDB_CAPACITY_AT))
        table->capacity = load_u32(own->data + CYDB_CAPACITY_AT);
    store_uint(lent->data + CYDB_CAPACITY_AT, 4, table->capacity);
    if (has_count && agree_at(lent, own, CYDB_BITMAP_SIZE_AT, 4))
        memcpy(lent->data + CYDB_ORIGIN_AT, own->data + CYDB_ORIGIN_AT, 16);
    /* The sibling's index says nothing of this table. What is left of its own is mended later. */
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        memcpy(lent->data + ring_value_at(i), own->data + ring_value_at(i), 4);
}

static bool write_header(dbmend_plan *plan, const struct header_copy *lent, size_t size)
{
    struct layer *layer = plan_begin(plan);
    struct fix fix = {.code = FILE_HEADER_LOST,
                      .confidence = DBMEND_GUESSED,
                      .caveat = "slots that the same damage wiped now read as nulls"};

    if (!layer)
        return false;
    layer_fix(layer, fix, "wrote the header of the reference, with this table's capacity");
    layer_replace(layer, 0, size, (struct bytes){lent->data, size});
    return plan_push(plan, layer);
}

bool cydb_borrow_header(dbmend_plan *plan, const struct header_copy *own)
{
    struct header_copy lent;
    struct table table;
    bool fits = load_reference(plan, &lent, &table) && own->file_size > table.header_size;

    if (fits) {
        keep_own_values(&lent, own, &table);
        fits = cydb_malformed_share(plan, &table) <= TOLERATED_SHARE
               && write_header(plan, &lent, table.header_size);
    }
    cydb_free_table(&table);
    free(lent.data);
    return fits;
}
