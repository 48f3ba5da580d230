#include "core/cydb/layout.h"

const struct value_type *cydb_type(unsigned code)
{
    static const struct value_type unspecified = {"unspecified", SHAPE_EMPTY, 0};
    static const struct value_type types[CYDB_LAST_TYPE + 1] = {
        {"void", SHAPE_EMPTY, 0},   {"bool", SHAPE_BOOL, 1},    {"s8", SHAPE_SIGNED, 1},
        {"u8", SHAPE_UNSIGNED, 1},  {"s16", SHAPE_SIGNED, 2},   {"u16", SHAPE_UNSIGNED, 2},
        {"s32", SHAPE_SIGNED, 4},   {"u32", SHAPE_UNSIGNED, 4}, {"s64", SHAPE_SIGNED, 8},
        {"u64", SHAPE_UNSIGNED, 8}, {"f32", SHAPE_REAL, 4},     {"f64", SHAPE_REAL, 8},
    };

    if (code == CYDB_UNSPECIFIED)
        return &unspecified;
    return code <= CYDB_LAST_TYPE ? &types[code] : NULL;
}
