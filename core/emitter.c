#include "core/emitter.h"

#include <math.h>

#include "core/utf8.h"

static int64_t load_int(struct bytes stored)
{
    uint64_t bits = load_uint(stored);
    uint64_t sign = UINT64_C(1) << ((8 * stored.size - 1) & 63);

    return bits & sign ? -(int64_t)(~bits & (sign - 1)) - 1 : (int64_t)bits;
}

static dbmend_value real_value(struct bytes stored)
{
    uint64_t bits = load_uint(stored);
    uint32_t low = (uint32_t)bits;
    dbmend_value value = {.kind = stored.size == 4 ? DBMEND_FLOAT : DBMEND_DOUBLE};
    float single;

    memcpy(&single, &low, sizeof single);
    memcpy(&value.as.real, &bits, sizeof bits);
    if (stored.size == 4)
        value.as.real = (double)single;
    return value;
}

static dbmend_value uuid_value(struct bytes stored, char text[UUID_TEXT])
{
    static const char digits[] = "0123456789abcdef";
    size_t length = 0;

    for (size_t i = 0; i < stored.size; i++) {
        if (i == 4 || i == 6 || i == 8 || i == 10)
            text[length++] = '-';
        text[length++] = digits[stored.data[i] >> 4];
        text[length++] = digits[stored.data[i] & 15];
    }
    return (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {text, length}};
}

dbmend_value value_of(const struct value_type *type, struct bytes stored, char text[UUID_TEXT])
{
    dbmend_value value = {.kind = DBMEND_NULL};

    switch (type->shape) {
    case SHAPE_BOOL:
        return value_bool(stored.data[0] != 0);
    case SHAPE_SIGNED:
    case SHAPE_SIGNED_TIME:
        value = value_integer(load_int(stored));
        break;
    case SHAPE_UNSIGNED:
    case SHAPE_UNSIGNED_TIME:
        value = value_natural(load_uint(stored));
        break;
    case SHAPE_REAL:
        return real_value(stored);
    case SHAPE_UUID:
        return uuid_value(stored, text);
    case SHAPE_STRING:
        return value_run(DBMEND_TEXT, stored);
    case SHAPE_BLOB:
        return value_run(DBMEND_BYTES, stored);
    default:
        break;
    }
    value.is_time = type->shape == SHAPE_SIGNED_TIME || type->shape == SHAPE_UNSIGNED_TIME;
    return value;
}

bool needs_raw(const struct value_type *type, struct bytes stored)
{
    if (type->shape == SHAPE_BOOL)
        return stored.data[0] > 1;
    if (type->shape == SHAPE_STRING)
        return utf8_prefix(stored) < stored.size;
    return type->shape == SHAPE_REAL && isnan(real_value(stored).as.real)
           && load_uint(stored) != (stored.size == 4 ? PLAIN_NAN_32 : PLAIN_NAN_64);
}

void emit_typed(struct emitter *out, const struct value_type *type, struct bytes stored)
{
    char text[UUID_TEXT];

    if (!out)
        return;
    emit(out, "type", value_word(type->name));
    emit(out, "value", value_of(type, stored, text));
    if (needs_raw(type, stored))
        emit(out, "raw", value_run(DBMEND_BYTES, stored));
}

dbmend_status dbmend_record_walk(const dbmend_record *record, dbmend_value_fn *visit, void *context)
{
    const struct record *whole = (const struct record *)record;
    struct emitter out = {visit, context, false};

    emit_open(&out, NULL, DBMEND_OBJECT);
    whole->describe(whole, &out);
    emit_end(&out);
    return out.stopped ? DBMEND_STOPPED : DBMEND_OK;
}
