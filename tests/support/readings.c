#include "tests/support/readings.h"

enum {
    LARGEST_TABLE = 32 << 20
};

/* CY_VOID ends the types early. */
struct schema {
    int types[MOST_READINGS];
    enum drift drifts[MOST_READINGS];
};

/* Packed, their slots have 3, 4, 8, 14, 16, 21, 32, 39, 28 and 11 bytes. A size that divides a
 * sector keeps its alignment when one goes missing, and eight fields leave the bitmap no spare bit,
 * so that a byte of a negative number reads as one. */
static const struct schema schemas[] = {
    {{CY_S16}, {WAVE}},
    {{CY_U16, CY_U8}, {COUNTER, WAVE}},
    {{CY_U32, CY_S16, CY_BOOL}, {CLOCK, WAVE, FLAG}},
    {{CY_F32, CY_F32, CY_U32, CY_BOOL}, {WAVE, WAVE, GRADUAL, FLAG}},
    {{CY_U32, CY_F32, CY_F32, CY_U16, CY_BOOL}, {COUNTER, WAVE, GRADUAL, LEVEL, FLAG}},
    {{CY_U32, CY_S16, CY_S16, CY_U16, CY_F32, CY_F32, CY_U8, CY_BOOL},
     {COUNTER, WAVE, WAVE, GRADUAL, WAVE, GRADUAL, LEVEL, FLAG}},
    {{CY_S64, CY_F64, CY_F64, CY_U32, CY_S16, CY_U8}, {CLOCK, WAVE, GRADUAL, COUNTER, WAVE, LEVEL}},
    {{CY_U64, CY_F64, CY_F32, CY_F32, CY_S32, CY_U32, CY_U16, CY_S8, CY_BOOL, CY_BOOL},
     {CLOCK, GRADUAL, WAVE, WAVE, GRADUAL, COUNTER, WAVE, LEVEL, FLAG, FLAG}},
    {{CY_S64, CY_U16, CY_U16, CY_S16, CY_U16, CY_U16, CY_U8, CY_S64},
     {FROST, GRADUAL, WAVE, FROST, SETTING, GRADUAL, LEVEL, FROST}},
    {{CY_U32, CY_F32, CY_U16}, {SETTING, SETTING, LEVEL}},
};

struct readings start_readings(size_t capacity, struct dice *dice)
{
    struct readings readings = {0};
    struct cy_layout *layout = &readings.layout;
    const struct schema *schema;

    do {
        schema = &schemas[below(dice, COUNT_OF(schemas))];
        *layout = (struct cy_layout){schema->types, 0, capacity, one_in(dice, 2), 0};
        while (layout->field_count < MOST_READINGS && schema->types[layout->field_count] != CY_VOID)
            layout->field_count++;
    } while (cy_slot_size(layout) * capacity > LARGEST_TABLE);

    for (size_t i = 0; i < layout->field_count; i++) {
        int type = schema->types[i];
        struct column column = {schema->drifts[i], type >= CY_F32 ? AS_FLOAT : AS_INTEGER,
                                cy_type_size(type)};

        readings.series[i] = start_series(column, dice);
        readings.bitmap |= UINT64_C(1) << i;
    }
    readings.has_counter = schema->drifts[0] == COUNTER || schema->drifts[0] == CLOCK;
    return readings;
}

void next_reading(struct readings *readings, struct dice *dice, uint8_t *slot)
{
    size_t bitmap_size = cy_bitmap_size(&readings->layout);
    uint8_t *at = slot + bitmap_size;

    for (size_t i = 0; i < readings->layout.field_count; i++) {
        uint64_t bit = UINT64_C(1) << i;
        uint64_t value = next_bits(&readings->series[i], dice);
        size_t width = readings->series[i].column.width;

        /* A sensor seldom fails, and then for a few readings. The first never does. */
        if (i && one_in(dice, readings->bitmap & bit ? 400 : 4))
            readings->bitmap ^= bit;
        if (readings->bitmap & bit)
            store_uint(at, width, value);
        at += width;
    }
    store_uint(slot, bitmap_size, readings->bitmap);
}
