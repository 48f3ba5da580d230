#include "core/build/scalar.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/build/time.h"
#include "core/emitter.h"
#include "core/utf8.h"

/* From here on, a number rounds to an infinite float. */
#define FLOAT_OVERFLOW 0x1.ffffffp127

static int hex_digit(uint8_t character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    character |= 'a' - 'A';
    return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

static bool decode_hex(struct bytes text, uint8_t *bytes)
{
    for (size_t i = 0; i + 1 < text.size; i += 2) {
        int high = hex_digit(text.data[i]);
        int low = hex_digit(text.data[i + 1]);

        if (high < 0 || low < 0)
            return false;
        *bytes++ = (uint8_t)(high << 4 | low);
    }
    return text.size % 2 == 0;
}

static bool put_blob(dbmend_builder *builder, const struct node *node)
{
    static const char wanted[] = "a string with two hex digits for each byte";
    size_t start = builder->out.size;

    if (node->value.kind == DBMEND_BYTES)
        return put_bytes(builder, node_bytes(node));
    if (!expect_kind(builder, node, DBMEND_TEXT, wanted)
        || !put_zeros(builder, node->value.as.bytes.size / 2))
        return false;
    if (decode_hex(node_bytes(node), builder->out.data + start))
        return true;
    blame_kind(builder, node, wanted);
    return false;
}

static bool parse_uuid(struct bytes text, uint8_t *bytes)
{
    static const size_t groups[] = {8, 4, 4, 4, 12};

    if (text.size != UUID_TEXT)
        return false;
    for (size_t i = 0, at = 0; i < COUNT_OF(groups); at += groups[i++] + 1) {
        if ((at && text.data[at - 1] != '-') || !decode_hex(slice(text, at, groups[i]), bytes))
            return false;
        bytes += groups[i] / 2;
    }
    return true;
}

static bool put_uuid(dbmend_builder *builder, const struct node *node)
{
    uint8_t bytes[16];

    if (node->value.kind == DBMEND_TEXT && parse_uuid(node_bytes(node), bytes))
        return put_bytes(builder, (struct bytes){bytes, sizeof bytes});
    blame_kind(builder, node, "a UUID, in groups of 8-4-4-4-12 hex digits");
    return false;
}

/* A decimal can round to the double that lies just between two floats, as 7.038531e-26 does.
 * Rounding that again may pick the wrong one, so the decimal is recovered and rounded once. */
static float nearest_float(double real)
{
    float rounded = (float)real;
    double other = real + (real - (double)rounded);
    char decimal[32];

    if (other == real || !(fabs(other) < FLOAT_OVERFLOW) || (double)(float)other != other)
        return rounded;
    (void)snprintf(decimal, sizeof decimal, "%.15g", real);
    return strtod(decimal, NULL) == real ? strtof(decimal, NULL) : rounded;
}

static bool put_real(dbmend_builder *builder, const struct value_type *type,
                     const struct node *node)
{
    double real;
    uint64_t wide;
    uint32_t narrow;

    if (!get_real(builder, node, &real))
        return false;
    if (isnan(real))
        return put_number(builder, type->size, type->size == 4 ? PLAIN_NAN_32 : PLAIN_NAN_64);
    memcpy(&wide, &real, sizeof wide);
    if (type->size == sizeof wide)
        return put_number(builder, sizeof wide, wide);
    if (isfinite(real) && fabs(real) >= FLOAT_OVERFLOW)
        return REFUSE(builder, node, "is out of range: %g is too large for %s", real, type->name);

    float single = isfinite(real) ? nearest_float(real) : (float)real;

    if (single == 0 && real != 0)
        return REFUSE(builder, node, "is out of range: %g is too small for %s", real, type->name);
    memcpy(&narrow, &single, sizeof narrow);
    return put_number(builder, sizeof narrow, narrow);
}

static bool put_whole(dbmend_builder *builder, const struct value_type *type,
                      const struct node *node)
{
    uint64_t most = UINT64_MAX >> (64 - 8 * type->size);
    int64_t half = (int64_t)(most / 2);
    uint64_t natural = 0;
    int64_t integer = 0;

    if (type->shape == SHAPE_UNSIGNED || type->shape == SHAPE_UNSIGNED_TIME)
        return get_natural(builder, node, 0, most, &natural)
               && put_number(builder, type->size, natural);
    return get_integer(builder, node, -half - 1, half, &integer)
           && put_number(builder, type->size, (uint64_t)integer);
}

static bool put_time(dbmend_builder *builder, const struct value_type *type,
                     const struct node *node)
{
    int64_t seconds = 0;

    if (!is_date(node))
        return put_whole(builder, type, node);
    if (!get_time(builder, node, &seconds))
        return false;
    if (seconds < 0 && type->shape == SHAPE_UNSIGNED_TIME)
        return REFUSE(builder, node, "is out of range: a %s cannot be before 1970", type->name);
    return put_number(builder, type->size, (uint64_t)seconds);
}

static bool put_plain(dbmend_builder *builder, const struct value_type *type,
                      const struct node *node)
{
    bool boolean = false;

    switch (type->shape) {
    case SHAPE_EMPTY:
        return expect_kind(builder, node, DBMEND_NULL, "null");
    case SHAPE_BOOL:
        return get_bool(builder, node, &boolean) && put_number(builder, 1, boolean);
    case SHAPE_SIGNED_TIME:
    case SHAPE_UNSIGNED_TIME:
        return put_time(builder, type, node);
    case SHAPE_REAL:
        return put_real(builder, type, node);
    case SHAPE_UUID:
        return put_uuid(builder, node);
    case SHAPE_STRING:
        return expect_kind(builder, node, DBMEND_TEXT, "a string")
               && put_bytes(builder, node_bytes(node));
    case SHAPE_BLOB:
        return put_blob(builder, node);
    default:
        return put_whole(builder, type, node);
    }
}

/* Whether `text` is `raw` with a replacement character for each piece that is not UTF-8. */
static bool prints_as(struct bytes raw, struct bytes text)
{
    static const uint8_t replacement[] = {0xEF, 0xBF, 0xBD};

    while (raw.size) {
        bool valid;
        size_t step = utf8_step(raw, &valid);
        struct bytes printed =
            valid ? slice(raw, 0, step) : (struct bytes){replacement, sizeof replacement};

        if (!starts_with(text, printed))
            return false;
        raw = after(raw, step);
        text = after(text, printed.size);
    }
    return text.size == 0;
}

static bool means_the_same(const struct value_type *type, struct bytes plain, struct bytes raw)
{
    if (type->shape == SHAPE_STRING)
        return prints_as(raw, plain);
    if (raw.size != plain.size || !needs_raw(type, raw))
        return false;
    return load_uint(plain)
           == (type->size == 1   ? 1
               : type->size == 4 ? PLAIN_NAN_32
                                 : PLAIN_NAN_64);
}

bool put_scalar(dbmend_builder *builder, const struct value_type *type, const struct node *value,
                const struct node *raw)
{
    struct buffer *out = &builder->out;
    size_t start = out->size;

    if (!put_plain(builder, type, value))
        return false;
    if (!raw)
        return true;

    size_t end = out->size;

    if (!put_blob(builder, raw))
        return false;

    struct bytes stored = after(buffer_bytes(out), end);

    if (means_the_same(type, slice(buffer_bytes(out), start, end - start), stored)) {
        memmove(out->data + start, stored.data, stored.size);
        end = start + stored.size;
    }
    out->size = end;
    return true;
}

bool put_typed(dbmend_builder *builder, const struct value_type *type, const struct node *object)
{
    const struct node *value;

    if (type->shape == SHAPE_EMPTY && !member(object, "value"))
        return true;
    return require(builder, object, "value", &value)
           && put_scalar(builder, type, value, member(object, "raw"));
}

bool end_string(dbmend_builder *builder, const struct node *node, size_t start)
{
    struct bytes text = after(buffer_bytes(&builder->out), start);

    if (memchr(text.data, 0, text.size))
        return REFUSE(builder, node, "holds a NUL, which would end the string");
    return put_zeros(builder, 1);
}
