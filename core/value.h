/* What stored bytes mean. All of it is inline, so that a value is made where it is handed out. */
#ifndef CORE_VALUE_H
#define CORE_VALUE_H

#include <dbmend/core.h>
#include <math.h>

#include "core/fast/cpu.h"
#include "core/utf8.h"
#include "core/value_type.h"

enum {
    UUID_TEXT = 36
};

static inline dbmend_value value_natural(uint64_t natural)
{
    return (dbmend_value){.kind = DBMEND_UINT, .as.natural = natural};
}

static inline dbmend_value value_integer(int64_t integer)
{
    return (dbmend_value){.kind = DBMEND_INT, .as.integer = integer};
}

static inline dbmend_value value_bool(bool boolean)
{
    return (dbmend_value){.kind = DBMEND_BOOL, .as.boolean = boolean};
}

static inline dbmend_value value_run(dbmend_kind kind, struct bytes run)
{
    return (dbmend_value){.kind = kind, .as.bytes = {(const char *)run.data, run.size}};
}

static inline dbmend_value value_word(const char *word)
{
    return (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {word, strlen(word)}};
}

static inline int64_t load_int(struct bytes stored)
{
    uint64_t sign = UINT64_C(1) << ((8 * stored.size - 1) & 63);
    uint64_t bits = (load_uint(stored) ^ sign) - sign;
    int64_t integer;

    memcpy(&integer, &bits, sizeof integer);
    return integer;
}

static inline double load_real(struct bytes stored)
{
    uint64_t bits = load_uint(stored);
    uint32_t low = (uint32_t)bits;
    float single;
    double real;

    memcpy(&single, &low, sizeof single);
    memcpy(&real, &bits, sizeof real);
    return stored.size == 4 ? (double)single : real;
}

struct bytes uuid_text(struct bytes stored, char text[UUID_TEXT]);

/* A string comes without its NUL, and a UUID goes into `text`. */
static ALWAYS_INLINE dbmend_value value_of(const struct value_type *type, struct bytes stored,
                                           char text[UUID_TEXT])
{
    bool is_time = type->shape == SHAPE_SIGNED_TIME || type->shape == SHAPE_UNSIGNED_TIME;

    switch (type->shape) {
    case SHAPE_BOOL:
        return value_bool(stored.data[0] != 0);
    case SHAPE_SIGNED:
    case SHAPE_SIGNED_TIME:
        return (dbmend_value){DBMEND_INT, is_time, .as.integer = load_int(stored)};
    case SHAPE_UNSIGNED:
    case SHAPE_UNSIGNED_TIME:
        return (dbmend_value){DBMEND_UINT, is_time, .as.natural = load_uint(stored)};
    case SHAPE_REAL:
        return (dbmend_value){.kind = stored.size == 4 ? DBMEND_FLOAT : DBMEND_DOUBLE,
                              .as.real = load_real(stored)};
    case SHAPE_UUID:
        return value_run(DBMEND_TEXT, uuid_text(stored, text));
    case SHAPE_STRING:
        return value_run(DBMEND_TEXT, stored);
    case SHAPE_BLOB:
        return value_run(DBMEND_BYTES, stored);
    default:
        return (dbmend_value){.kind = DBMEND_NULL};
    }
}

/* Whether JSON would lose something of the stored bytes. */
static inline bool needs_raw(const struct value_type *type, struct bytes stored)
{
    if (type->shape == SHAPE_BOOL)
        return stored.data[0] > 1;
    if (type->shape == SHAPE_STRING)
        return utf8_prefix(stored) < stored.size;
    return type->shape == SHAPE_REAL && isnan(load_real(stored))
           && load_uint(stored) != (stored.size == 4 ? PLAIN_NAN_32 : PLAIN_NAN_64);
}

#endif
