#include "core/dr4/layout.h"

static const struct value_type first_types[] = {
    VALUE_TYPE("none", SHAPE_EMPTY, 0),
    VALUE_TYPE("bool", SHAPE_BOOL, 1),
    VALUE_TYPE("wild", SHAPE_EMPTY, 0),
    VALUE_TYPE("si32", SHAPE_SIGNED, 4),
};

static const struct value_type later_types[DR4_LAST_MARK] = {
    VALUE_TYPE("none", SHAPE_EMPTY, 0),       VALUE_TYPE("bool", SHAPE_BOOL, 1),
    VALUE_TYPE("ui08", SHAPE_UNSIGNED, 1),    VALUE_TYPE("ui16", SHAPE_UNSIGNED, 2),
    VALUE_TYPE("ui32", SHAPE_UNSIGNED, 4),    VALUE_TYPE("ui64", SHAPE_UNSIGNED, 8),
    VALUE_TYPE("si08", SHAPE_SIGNED, 1),      VALUE_TYPE("si16", SHAPE_SIGNED, 2),
    VALUE_TYPE("si32", SHAPE_SIGNED, 4),      VALUE_TYPE("si64", SHAPE_SIGNED, 8),
    VALUE_TYPE("sgfn", SHAPE_REAL, 4),        VALUE_TYPE("dbfn", SHAPE_REAL, 8),
    VALUE_TYPE("unxt", SHAPE_SIGNED_TIME, 8), VALUE_TYPE("cstr", SHAPE_STRING, 0),
    VALUE_TYPE("rawb", SHAPE_BLOB, 0),        VALUE_TYPE("pair", SHAPE_PAIR, 0),
};

const struct dr4_version_facts dr4_versions[DR4_VERSIONS] = {
    {"0.0.0", {0, 0, 0}, first_types, 4},
    {"0.0.1", {0, 0, 1}, later_types, 12},
    {"1.0.0", {1, 0, 0}, later_types, DR4_LAST_MARK},
};
