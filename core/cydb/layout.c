#include "core/cydb/layout.h"

const struct value_type *cydb_type(unsigned code)
{
    static const struct value_type unspecified = VALUE_TYPE("unspecified", SHAPE_EMPTY, 0);
    static const struct value_type types[CYDB_LAST_TYPE + 1] = {
        VALUE_TYPE("void", SHAPE_EMPTY, 0), VALUE_TYPE("bool", SHAPE_BOOL, 1),
        VALUE_TYPE("s8", SHAPE_SIGNED, 1),  VALUE_TYPE("u8", SHAPE_UNSIGNED, 1),
        VALUE_TYPE("s16", SHAPE_SIGNED, 2), VALUE_TYPE("u16", SHAPE_UNSIGNED, 2),
        VALUE_TYPE("s32", SHAPE_SIGNED, 4), VALUE_TYPE("u32", SHAPE_UNSIGNED, 4),
        VALUE_TYPE("s64", SHAPE_SIGNED, 8), VALUE_TYPE("u64", SHAPE_UNSIGNED, 8),
        VALUE_TYPE("f32", SHAPE_REAL, 4),   VALUE_TYPE("f64", SHAPE_REAL, 8),
    };

    if (code == CYDB_UNSPECIFIED)
        return &unspecified;
    return code <= CYDB_LAST_TYPE ? &types[code] : NULL;
}
