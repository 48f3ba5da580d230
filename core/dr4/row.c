/* A row: size, length, `length` offsets, the fields, and a stop byte. */
#include "core/dr4/row.h"

#include <stdlib.h>

#include "core/dr4/describe.h"
#include "core/dr4/skim.h"
#include "core/fast/cpu.h"

enum {
    SMALL_BODY = 2048
};

struct row {
    enum dr4_version version;
    size_t unit;
    uint32_t length;
    struct bytes offsets;
    size_t body_at;
    uint64_t body_end; /* where the size puts the stop byte */
};

static ALWAYS_INLINE bool take_in_row(struct cursor *cursor, const struct row *row, size_t field_at,
                                      uint64_t size, struct bytes *run)
{
    if (cursor->at + size > row->body_end)
        return reject(cursor, (struct rejection){.code = DR4_FIELD_OVERRUN,
                                                 .at = field_at,
                                                 .length = cursor->at - field_at,
                                                 .field = "value"});
    return take_bytes(cursor, size, run);
}

static ALWAYS_INLINE bool read_scalar(struct cursor *cursor, const struct row *row,
                                      const struct value_type *type)
{
    size_t field_at = cursor->at - 1;
    uint64_t size = type->size;
    struct bytes stored;

    if (type->shape == SHAPE_STRING) {
        struct bytes there = slice(cursor_rest(cursor), 0, row->body_end - cursor->at);
        const uint8_t *nul = memchr(there.data, 0, there.size);

        cursor->examined = nul ? (size_t)(nul - there.data) : there.size;
        size = cursor->examined + 1;
    } else if (type->shape == SHAPE_BLOB) {
        if (!take_in_row(cursor, row, field_at, 4, &stored))
            return false;
        size = load_uint(stored);
        if (cursor->claimed && cursor->at + size <= row->body_end) {
            cursor->payload = cursor->at;
            cursor->vouched = cursor->at + size;
        }
        cursor_show(cursor, field_at + 1, 4, "value_size", value_natural(size), NULL);
    }
    if (!take_in_row(cursor, row, field_at, size, &stored))
        return false;
    stored.size -= type->shape == SHAPE_STRING;
    if (type->shape == SHAPE_BOOL)
        check_bool(cursor, DR4_BOOL);
    cursor_show_value(cursor, (size_t)size, type, stored);
    return true;
}

static ALWAYS_INLINE const struct value_type *take_mark(struct cursor *cursor,
                                                        const struct row *row, bool in_pair)
{
    struct bytes mark;

    if (!take_in_row(cursor, row, cursor->at, 1, &mark))
        return NULL;

    const struct value_type *type = dr4_type(row->version, mark.data[0]);

    if (!type || (in_pair && type->shape == SHAPE_PAIR)) {
        (void)reject_byte(cursor, DR4_UNKNOWN_MARK, cursor->at - 1, "mark", words(NULL));
        return NULL;
    }
    cursor_show(cursor, cursor->at - 1, 1, "mark", value_natural(mark.data[0]), type->name);
    return type;
}

static bool read_pair(struct cursor *cursor, const struct row *row)
{
    for (int half = 0; half < 2; half++) {
        const struct value_type *type = take_mark(cursor, row, true);

        if (!type || !read_scalar(cursor, row, type))
            return false;
    }
    return true;
}

static ALWAYS_INLINE bool read_field(struct cursor *cursor, const struct row *row)
{
    const struct value_type *type = take_mark(cursor, row, false);

    return type
           && (type->shape == SHAPE_PAIR ? read_pair(cursor, row) : read_scalar(cursor, row, type));
}

size_t dr4_field_size(struct bytes run, enum dr4_version version)
{
    struct cursor cursor = cursor_over(run);

    return read_field(&cursor, &(struct row){.version = version, .body_end = run.size}) ? cursor.at
                                                                                        : 0;
}

static uint32_t offset_of(const struct row *row, size_t number)
{
    return (uint32_t)load_uint(slice(row->offsets, number * row->unit, row->unit));
}

static bool reject_offset(struct cursor *cursor, const struct row *row, size_t which,
                          struct amount expected)
{
    return reject(cursor, (struct rejection){DR4_BAD_OFFSET, (2 + which) * row->unit, row->unit,
                                             "offset", expected, number(offset_of(row, which))});
}

/* Each offset must claim the start of a field that no other has claimed. */
static bool check_shuffled_offsets(struct cursor *cursor, const struct row *row)
{
    struct bytes body = slice(cursor->view, row->body_at, cursor->at - row->body_at);
    uint8_t few[SMALL_BODY / 8] = {0};
    uint8_t *starts = body.size <= SMALL_BODY ? few : calloc(body.size / 8 + 1, 1);
    size_t i = 0;

    cursor->out_of_memory = !starts;
    if (!starts)
        return false;
    for (size_t at = 0; at < body.size; at += dr4_field_size(after(body, at), row->version))
        starts[at / 8] |= (uint8_t)(1U << at % 8);
    for (; i < row->length; i++) {
        uint32_t at = offset_of(row, i);

        if (at >= body.size || !(starts[at / 8] >> at % 8 & 1))
            break;
        starts[at / 8] &= (uint8_t) ~(1U << at % 8);
    }
    if (starts != few)
        free(starts);
    return i == row->length || reject_offset(cursor, row, i, words(NULL));
}

static bool read_head(struct cursor *cursor, const struct dialect *dialect, struct row *row)
{
    uint32_t size;
    uint32_t first;

    if (!take_number(cursor, "size", row->unit, &size)
        || !take_number(cursor, "length", row->unit, &row->length))
        return false;

    uint64_t total =
        dialect->uncounted == DR4_ANY_SIZE ? UINT64_MAX : (uint64_t)size + dialect->uncounted;
    uint64_t head = (2 + (uint64_t)row->length) * row->unit;

    if (dialect->uncounted != DR4_ANY_SIZE)
        cursor->claimed = total;
    if (row->length == 0)
        return reject(cursor, (struct rejection){.code = DR4_ZERO_LENGTH,
                                                 .at = row->unit,
                                                 .length = row->unit,
                                                 .field = "length"});
    if (head + row->length >= total)
        return reject(cursor, (struct rejection){.code = DR4_SIZE_MISMATCH,
                                                 .length = 2 * row->unit,
                                                 .field = "size"});
    row->body_end = total - 1;
    row->offsets = slice(cursor_rest(cursor), 0, head - cursor->at);
    if (!take_number(cursor, "offset", row->unit, &first))
        return false;
    if (first != 0)
        return reject_offset(cursor, row, 0, number(0));
    cursor->plausible = true;

    struct bytes others;

    if (!take_bytes(cursor, head - cursor->at, &others))
        return false;
    row->body_at = cursor->at;
    for (size_t i = 1; cursor->listener && i < row->length; i++)
        cursor_show(cursor, (2 + i) * row->unit, row->unit, "offset",
                    value_natural(offset_of(row, i)), NULL);
    return true;
}

static bool parse_row(struct cursor *cursor, const struct dialect *dialect)
{
    struct row row = {.version = (enum dr4_version)dialect->version, .unit = dialect->unit};
    bool is_ascending = true;

    if (!read_head(cursor, dialect, &row))
        return false;
    for (size_t i = 0; i < row.length; i++) {
        is_ascending = is_ascending && offset_of(&row, i) == cursor->at - row.body_at;
        if (!read_field(cursor, &row)) {
            /* In noise, only the offsets tell a value's size from chance. */
            cursor->vouched = is_ascending ? cursor->vouched : 0;
            return false;
        }
    }
    if (cursor->claimed && cursor->at != row.body_end)
        return reject(cursor, (struct rejection){DR4_SIZE_MISMATCH, 0, row.unit, "size",
                                                 number(cursor->at + 1 - dialect->uncounted),
                                                 number(cursor->claimed - dialect->uncounted)});
    return (is_ascending || check_shuffled_offsets(cursor, &row))
           && expect_byte(cursor, "stop", 0, DR4_STOP_BYTE);
}

static ALWAYS_INLINE bool may_start_with_unit(struct bytes glance, size_t unit)
{
    if (glance.size <= 3 * unit + 1 || load_uint((struct bytes){glance.data + 2 * unit, unit}))
        return false;

    uint64_t length = load_uint((struct bytes){glance.data + unit, unit});

    return length && load_uint((struct bytes){glance.data, unit}) > (1 + length) * unit + length;
}

static bool may_start_row(struct bytes glance)
{
    return may_start_with_unit(glance, 1) || may_start_with_unit(glance, 2)
           || may_start_with_unit(glance, 4);
}

enum dr4_version dr4_stated_version(struct bytes stated)
{
    enum dr4_version version = DR4_0_0_0;

    while (version < DR4_VERSIONS && !starts_with(stated, dr4_version_bytes(version)))
        version++;
    return version;
}

bool dr4_is_header(struct bytes glance)
{
    return starts_with(glance, DR4_MAGIC) && glance.size >= DR4_HEADER
           && (dr4_stated_version(after(glance, DR4_VERSION_AT)) != DR4_VERSIONS
               || may_start_row(after(glance, DR4_MAGIC.size))
               || may_start_row(after(glance, DR4_HEADER)));
}

/* A terminator, or what a cut left of it. */
static bool is_terminator(struct bytes glance)
{
    size_t zeros = leading_zeros(glance);

    /* The numbers in a row's head have runs of zeros too. */
    return zeros == glance.size
           || (zeros >= DR4_TERMINATOR
               && (zeros > (size_t)3 * DR4_TERMINATOR
                   || starts_with(after(glance, zeros), DR4_MAGIC)
                   || glance.size < START_GLANCE / 4));
}

#define BOTH_SIZES(version, unit)  \
    {version, unit, 0, false},     \
    {                              \
        version, unit, unit, false \
    }
#define ALL_WIDTHS(version) BOTH_SIZES(version, 4), BOTH_SIZES(version, 2), BOTH_SIZES(version, 1)

/* 1.0.0 has all the types of 0.0.1, so it is the safer guess of the two. */
static const struct dialect dialects[DR4_DIALECTS] = {ALL_WIDTHS(DR4_0_0_0), ALL_WIDTHS(DR4_1_0_0),
                                                      ALL_WIDTHS(DR4_0_0_1)};

/* A row has a mark behind its offsets, and a stop byte. What lies past the glance counts as right.
 */
static bool has_mark_and_stop(struct bytes glance, const struct dialect *dialect)
{
    size_t unit = dialect->unit;
    uint64_t body_at = (2 + load_uint(slice(glance, unit, unit))) * unit;
    uint64_t stop_at = load_uint(slice(glance, 0, unit)) + dialect->uncounted - 1;

    return (body_at >= glance.size || dr4_type(dialect->version, glance.data[body_at]))
           && (stop_at >= glance.size || !glance.data[stop_at]);
}

static uint32_t fitting_dialects(struct bytes glance)
{
    bool fits[] = {[1] = may_start_with_unit(glance, 1),
                   [2] = may_start_with_unit(glance, 2),
                   [4] = may_start_with_unit(glance, 4)};
    uint32_t set = 0;

    for (size_t i = 0; i < DR4_DIALECTS && (fits[1] || fits[2] || fits[4]); i++)
        if (fits[dialects[i].unit] && has_mark_and_stop(glance, &dialects[i]))
            set |= UINT32_C(1) << i;
    return set;
}

const struct syntax dr4_syntax = {
    .record_name = "row",
    .cut_code = DR4_TRUNCATED,
    .overrun_code = DR4_SIZE_MISMATCH,
    .dialects = dialects,
    .dialect_count = COUNT_OF(dialects),
    .parse = parse_row,
    .size_of = dr4_row_size,
    .describe = dr4_describe_row,
    .prepare_skim = dr4_prepare_skim,
    .may_start = may_start_row,
    .fitting_dialects = fitting_dialects,
    .is_ending = is_terminator,
    .is_header = dr4_is_header,
};
