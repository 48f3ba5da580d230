/* What the formats' tables of types have in common. */
#ifndef CORE_VALUE_TYPE_H
#define CORE_VALUE_TYPE_H

#include <dbmend/core.h>

enum shape {
    SHAPE_EMPTY,
    SHAPE_BOOL,
    SHAPE_SIGNED,
    SHAPE_UNSIGNED,
    SHAPE_SIGNED_TIME,
    SHAPE_UNSIGNED_TIME,
    SHAPE_REAL,
    SHAPE_UUID,
    /* The rest have no fixed size. */
    SHAPE_STRING,
    SHAPE_BLOB,
    SHAPE_PAIR
};

struct value_type {
    const char *name;
    enum shape shape;
    uint8_t size;
    dbmend_value member; /* that names it in a record */
};

#define VALUE_TYPE(name, shape, size)                                          \
    {                                                                          \
        name, shape, size,                                                     \
        {                                                                      \
            DBMEND_TEXT, .key = "type", .as.bytes = { name, sizeof(name) - 1 } \
        }                                                                      \
    }

/* The NaNs that need no "raw" key. */
#define PLAIN_NAN_32 UINT32_C(0x7FC00000)
#define PLAIN_NAN_64 UINT64_C(0x7FF8000000000000)

#endif
