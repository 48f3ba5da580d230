#include "repair/cydb/oddness.h"

enum {
    /* A well-formed record is never as odd as a gap, or zeros would pass for any slot. */
    MOST_FOR_SOUND = 26,
    OF_GAP = MOST_FOR_SOUND,
    OF_LAGGING_INDEX = 12,
    OF_NULL = 2,
    OF_EXTREME_REAL = 8
};

void model_learn(struct slot_model *model, struct bytes slot)
{
    for (size_t i = 0; i < slot.size && i < MODEL_COLUMNS; i++)
        if (++model->seen[i][byte_kind(slot.data[i])] > model->most_seen[i])
            model->most_seen[i]++;
}

static int bit_length(unsigned number)
{
    return 32 - __builtin_clz(number);
}

bool is_extreme_real(struct bytes value)
{
    int from_bias = (value.data[value.size - 1] & 0x7F) - 0x40;
    int reach = value.size == 4 ? 32 : 4;

    return !all_zero(value) && (from_bias < -reach || from_bias >= reach);
}

static int oddness_of_record(const struct slot_model *model, const struct table *table,
                             struct bytes slot)
{
    int oddness = 0;

    for (size_t i = 0; i < slot.size && i < MODEL_COLUMNS; i++)
        oddness += bit_length(2U * model->most_seen[i] + 1)
                   - bit_length(2U * model->seen[i][byte_kind(slot.data[i])] + 1);
    for (size_t i = 0; i < table->field_count; i++)
        if (!cydb_has_value(slot, i))
            oddness += OF_NULL;
        else if (table->fields[i].type->shape == SHAPE_REAL
                 && is_extreme_real(cydb_value_bytes(table, slot, i)))
            oddness += OF_EXTREME_REAL;
    /* Squeezed, not clipped, so that wide slots stay comparable. */
    return MOST_FOR_SOUND * oddness / (MOST_FOR_SOUND + oddness);
}

int slot_oddness(const struct slot_model *model, const struct open_table *open, uint64_t position,
                 struct bytes slot)
{
    enum slot_state state = cydb_judge_slot(&open->table, slot).state;
    bool is_live = !open->has_ring || cydb_live_between(open, position, position + 1);

    if (state > SLOT_SOUND)
        return ODDNESS_OF_MALFORMED;
    if (slot.size < open->table.record_size || state == SLOT_EMPTY)
        return is_live ? OF_GAP : 0;
    if (!is_live && !ring_may_lag(&open->ring))
        return ODDNESS_OF_OUTSIDER;
    return oddness_of_record(model, &open->table, slot) + (is_live ? 0 : OF_LAGGING_INDEX);
}
