#include "core/cydb/slot.h"

static void note_stray(struct slot_verdict *verdict, struct bytes slot, struct bytes part)
{
    size_t zeros = leading_zeros(part);

    if (zeros < part.size && verdict->state == SLOT_SOUND)
        *verdict = (struct slot_verdict){SLOT_STRAY, (size_t)(part.data - slot.data) + zeros};
}

struct slot_verdict cydb_judge_values(const struct table *table, struct bytes slot)
{
    struct slot_verdict verdict = {SLOT_SOUND, 0};

    for (size_t i = 0; i < table->field_count; i++) {
        struct bytes value = cydb_value_bytes(table, slot, i);

        if (!cydb_has_value(slot, i))
            note_stray(&verdict, slot, value);
        else if (table->fields[i].type->shape == SHAPE_BOOL && load_uint(value) > 1)
            return (struct slot_verdict){SLOT_BAD_BOOL, (size_t)(value.data - slot.data)};
    }
    for (size_t i = 0; i < table->padding_count; i++)
        note_stray(&verdict, slot, slice(slot, table->paddings[i].at, table->paddings[i].size));
    return verdict;
}

struct slot_verdict cydb_judge_slot(const struct table *table, struct bytes slot)
{
    struct bytes bitmap = slice(slot, 0, table->bitmap_size);

    if (all_zero(slot))
        return (struct slot_verdict){SLOT_EMPTY, 0};
    for (size_t at = table->field_count / 8; at < bitmap.size; at++)
        if (bitmap.data[at] & cydb_spare_bits(table, at))
            return (struct slot_verdict){SLOT_SPARE_BIT, at};
    return cydb_judge_values(table, slot);
}
