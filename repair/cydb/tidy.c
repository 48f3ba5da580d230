/* Clears the warnings that stand for many bytes each: in names, and in slots. */
#include <inttypes.h>
#include <stdlib.h>

#include "repair/cydb/cydb.h"

static void tidy_name(struct open_table *open, struct layer *layer, size_t which)
{
    const struct field *field = &open->table.fields[which];
    struct bytes name =
        cydb_field_name((struct bytes){open->header.data, open->header.size}, field);
    uint64_t offset = field->descriptor_at + CYDB_DESCRIPTOR;
    uint8_t plain[UINT8_MAX];

    for (size_t i = 0; i < name.size; i++)
        plain[i] = name.data[i] < ' ' || name.data[i] > '~' ? '_' : name.data[i];
    if (memcmp(plain, name.data, name.size) == 0)
        return;
    layer_fix(layer, (struct fix){.code = CYDB_FIELD_NAME, .offset = offset},
              "wrote underscores for the other bytes in the name of field %zu", which);
    layer_rewrite(layer, offset, name, (struct bytes){plain, name.size});
}

static void zero_strays(struct open_table *open, struct layer *layer, uint64_t position,
                        uint8_t *clean)
{
    const struct table *table = &open->table;
    uint64_t offset = cydb_offset_of(table, position);
    struct bytes slot = cydb_slot_at(&open->window, table, offset);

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

void cydb_tidy_table(struct open_table *open, struct layer *layer)
{
    const struct table *table = &open->table;
    uint8_t *clean = malloc(table->record_size);
    enum code last = CODE_COUNT;

    if (!clean) {
        store_fail(&open->plan->store, DBMEND_NO_MEMORY);
        return;
    }
    for (size_t i = 0; i < table->field_count; i++)
        tidy_name(open, layer, i);
    for (uint32_t position = 0; position < table->capacity; position++) {
        bool is_live = ring_is_live(&open->ring, position);
        enum code code = is_live ? CYDB_STRAY_BYTES : CYDB_UNUSED_SLOT;
        struct fix fix = {
            .code = code, .confidence = DBMEND_INFERRED, .offset = cydb_offset_of(table, position)};

        if (cydb_state_of(open, position) <= (is_live ? SLOT_SOUND : SLOT_EMPTY))
            continue;
        if (code != last)
            layer_fix(layer, fix, "zeroed %s, from slot %" PRIu32 " on",
                      is_live ? "null fields and padding" : "unused slots", position);
        last = code;
        if (is_live)
            zero_strays(open, layer, position, clean);
        else
            layer_zero(layer, fix.offset, table->record_size, table->record_size);
    }
    free(clean);
}
