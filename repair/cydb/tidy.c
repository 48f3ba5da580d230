/* Clears the warnings that stand for many bytes each: in the index, in names, and in slots. */
#include <stdlib.h>

#include "repair/cydb/cydb.h"

static void tidy_none_marks(const struct open_table *open, struct layer *layer)
{
    struct patch none = patch_number(CYDB_NONE, 4);

    if (open->table.index.values[MIN_INDEX] != CYDB_SPECIFIED_NONE)
        return;
    layer_fix(layer, (struct fix){.wording = FIX_CYDB_NONE, .offset = CYDB_FIRST_INDEX_AT});
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        layer_replace(layer, ring_value_at(i), 1, slice(bytes_of(&none), 0, 1));
}

static void tidy_name(struct open_table *open, struct layer *layer, size_t which)
{
    const struct field *field = &open->table.fields[which];
    struct bytes name = cydb_field_name(bytes_of_header(&open->header), field);
    uint64_t offset = field->descriptor_at + CYDB_DESCRIPTOR;
    uint8_t plain[UINT8_MAX];

    for (size_t i = 0; i < name.size; i++)
        plain[i] = name.data[i] < ' ' || name.data[i] > '~' ? '_' : name.data[i];
    if (memcmp(plain, name.data, name.size) == 0)
        return;
    layer_fix(layer, (struct fix){.wording = FIX_CYDB_NAME,
                                  .numbers = {which},
                                  .is_guess = true,
                                  .offset = offset});
    layer_rewrite(layer, offset, name, (struct bytes){plain, name.size});
}

static void zero_strays(struct open_table *open, struct layer *layer, uint64_t position,
                        uint8_t *clean)
{
    const struct table *table = &open->table;
    uint64_t offset = cydb_offset_of(table, position);
    struct bytes slot = cydb_slot_at(open, offset);

    if (slot.size < table->record_size)
        return;
    memset(clean, 0, slot.size);
    memcpy(clean, slot.data, table->bitmap_size);
    for (size_t i = 0; i < table->field_count; i++) {
        struct bytes value = cydb_value_bytes(table, slot, i);

        if (cydb_has_value(slot, i))
            memcpy(clean + (value.data - slot.data), value.data, value.size);
    }
    layer_rewrite(layer, offset, slot, (struct bytes){clean, slot.size});
}

static void tidy_slots(struct open_table *open, struct layer *layer, uint8_t *clean)
{
    const struct table *table = &open->table;
    enum wording last = NO_FIX;

    for (uint32_t position = 0; position < table->capacity; position++) {
        bool is_live = ring_is_live(&open->ring, position);
        struct fix fix = {.wording = is_live ? FIX_CYDB_STRAYS : FIX_CYDB_UNUSED,
                          .numbers = {position},
                          .offset = cydb_offset_of(table, position)};
        enum slot_state state = cydb_state_of(open, position);

        if (state <= (is_live ? SLOT_SOUND : SLOT_EMPTY))
            continue;
        if (fix.wording != last)
            layer_fix(layer, fix);
        last = fix.wording;
        if (is_live)
            zero_strays(open, layer, position, clean);
        else
            layer_zero(layer, fix.offset, table->record_size, table->record_size);
    }
}

void cydb_tidy_table(dbmend_plan *plan)
{
    struct open_table open;

    if (!cydb_open(plan, &open))
        return;

    uint8_t *clean = malloc(open.table.record_size);
    struct layer *layer = clean ? plan_begin(plan) : NULL;

    if (!clean)
        store_fail(&plan->store, DBMEND_NO_MEMORY);
    if (layer) {
        tidy_none_marks(&open, layer);
        for (size_t i = 0; i < open.table.field_count; i++)
            tidy_name(&open, layer, i);
        tidy_slots(&open, layer, clean);
    }
    free(clean);
    cydb_close(&open);
    (void)plan_push(plan, layer);
}
