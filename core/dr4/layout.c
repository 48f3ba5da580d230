#include "core/dr4/layout.h"

static const struct value_type first_types[] = {
    {"none", SHAPE_EMPTY, 0},
    {"bool", SHAPE_BOOL, 1},
    {"wild", SHAPE_EMPTY, 0},
    {"si32", SHAPE_SIGNED, 4},
};

static const struct value_type later_types[DR4_LAST_MARK] = {
    {"none", SHAPE_EMPTY, 0},       {"bool", SHAPE_BOOL, 1},     {"ui08", SHAPE_UNSIGNED, 1},
    {"ui16", SHAPE_UNSIGNED, 2},    {"ui32", SHAPE_UNSIGNED, 4}, {"ui64", SHAPE_UNSIGNED, 8},
    {"si08", SHAPE_SIGNED, 1},      {"si16", SHAPE_SIGNED, 2},   {"si32", SHAPE_SIGNED, 4},
    {"si64", SHAPE_SIGNED, 8},      {"sgfn", SHAPE_REAL, 4},     {"dbfn", SHAPE_REAL, 8},
    {"unxt", SHAPE_SIGNED_TIME, 8}, {"cstr", SHAPE_STRING, 0},   {"rawb", SHAPE_BLOB, 0},
    {"pair", SHAPE_PAIR, 0},
};

const struct dr4_version_facts dr4_versions[DR4_VERSIONS] = {
    {"0.0.0", {0, 0, 0}, first_types, 4},
    {"0.0.1", {0, 0, 1}, later_types, 12},
    {"1.0.0", {1, 0, 0}, later_types, DR4_LAST_MARK},
};
