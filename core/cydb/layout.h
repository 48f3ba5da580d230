/* CYDB: a fixed header, field descriptors, and a ring of slots. */
#ifndef CORE_CYDB_LAYOUT_H
#define CORE_CYDB_LAYOUT_H

#include "core/bytes.h"
#include "core/value_type.h"

#define CYDB_MAGIC ((struct bytes){(const uint8_t *)"CYDB01", 6})

/* Real files mark "none" with -2, and their reader aborts on the specification's -1. */
#define CYDB_NONE UINT32_C(0xFFFFFFFE)
#define CYDB_SPECIFIED_NONE UINT32_C(0xFFFFFFFF)

enum {
    CYDB_OPTIONS_AT = 6,
    CYDB_HEADER_SIZE_AT = 8,
    CYDB_RECORD_OPTIONS_AT = 12,
    CYDB_CAPACITY_AT = 16,
    CYDB_FIELD_COUNT_AT = 20,
    CYDB_ORIGIN_AT = 24,
    CYDB_DURATION_AT = 32,
    CYDB_BITMAP_SIZE_AT = 40,
    CYDB_RECORD_SIZE_AT = 44,
    CYDB_FIRST_INDEX_AT = 48,
    CYDB_MIN_INDEX_AT = 56,
    CYDB_MIN_POSITION_AT = 60,
    CYDB_MAX_INDEX_AT = 64,
    CYDB_MAX_POSITION_AT = 68,
    CYDB_INDEX_SIZE = CYDB_MAX_POSITION_AT + 4 - CYDB_FIRST_INDEX_AT,
    CYDB_FIXED_HEADER = 80,
    CYDB_DESCRIPTOR = 9,   /* without its name */
    CYDB_PADDED_FIELD = 8, /* the room that the real writer gives each field */
    CYDB_UNSPECIFIED = 0xFFFF,
    CYDB_LAST_TYPE = 11
};

/* NULL for an unknown type. */
const struct value_type *cydb_type(unsigned code);

static inline bool cydb_is_none(uint32_t value)
{
    return value >= CYDB_NONE;
}

#endif
