/* An entry: identifier, u32 name length, u32 data length or count, name, value or elements. */
#include "core/nabladb/entry.h"

#include "core/fast/cpu.h"
#include "core/nabladb/describe.h"
#include "core/nabladb/skim.h"
#include "core/utf8.h"

enum {
    TYPE_BITS = 0x3F,
    /* No noise passes for a name this short by chance. */
    PLAUSIBLE_NAME = 4096
};

/* Gives the string without its NUL. */
static bool take_string(struct cursor *cursor, const char *field, uint32_t size, struct bytes *text)
{
    size_t start = cursor->at;
    struct bytes there = slice(cursor_rest(cursor), 0, size);
    const uint8_t *nul = memchr(there.data, 0, there.size);
    size_t length = nul ? (size_t)(nul - there.data) : there.size;

    cursor->examined = length;
    if (size == 0 || (nul && length + 1 < size))
        return reject(cursor,
                      (struct rejection){NABLADB_BAD_STRING, start, nul ? length + 1 : 0, field,
                                         number(size), number(nul ? length + 1 : 0)});
    if (!take_bytes(cursor, size, text))
        return false;
    if (!nul)
        return reject_byte(cursor, NABLADB_BAD_STRING, cursor->at - 1, field, hex(0, 2));
    text->size = length;

    size_t valid = utf8_prefix(*text);

    return valid == length
           || reject_byte(cursor, NABLADB_BAD_UTF8, start + valid, field, words(NULL));
}

static ALWAYS_INLINE bool read_value(struct cursor *cursor, const struct value_type *type,
                                     size_t length_at, uint32_t length)
{
    struct bytes stored;

    if (type->shape < SHAPE_STRING && length != type->size)
        return reject(cursor, (struct rejection){NABLADB_VALUE_SIZE, length_at, 4, "data_length",
                                                 number(type->size), number(length)});
    if (type->shape == SHAPE_BLOB)
        cursor->payload = cursor->at;
    if (type->shape == SHAPE_STRING ? !take_string(cursor, "value", length, &stored)
                                    : !take_bytes(cursor, length, &stored))
        return false;
    if (type->shape == SHAPE_BOOL)
        check_bool(cursor, NABLADB_BOOL);
    cursor_show_value(cursor, length, type, stored);
    return true;
}

static ALWAYS_INLINE bool take_identifier(struct cursor *cursor, const char *field,
                                          uint8_t *identifier)
{
    struct bytes byte;

    if (!take_bytes(cursor, 1, &byte))
        return false;
    *identifier = byte.data[0];
    if (cursor->listener) {
        const struct value_type *type = nabladb_type(*identifier & TYPE_BITS);
        const char *note = *identifier == NABLADB_ARRAY ? "array" : type ? type->name : NULL;

        cursor_show_field(cursor, cursor->at - 1, 1, field, value_natural(*identifier), note);
    }
    return true;
}

static bool is_element(uint8_t identifier)
{
    return (identifier & NABLADB_ELEMENT) == NABLADB_ELEMENT;
}

static ALWAYS_INLINE bool read_element(struct cursor *cursor, uint8_t identifier)
{
    const struct value_type *type = nabladb_type(identifier & TYPE_BITS);
    uint32_t length;

    if (!type)
        return reject_byte(cursor, NABLADB_UNKNOWN_TYPE, cursor->at - 1, "element_type",
                           words(NULL));
    return take_number(cursor, "data_length", 4, &length)
           && read_value(cursor, type, cursor->at - 4, length);
}

/* Sets `wanted` where the bytes end too soon to tell. */
static bool try_element(struct cursor *ahead)
{
    uint8_t identifier;

    return take_identifier(ahead, NULL, &identifier) && is_element(identifier)
           && read_element(ahead, identifier);
}

size_t nabladb_element_size(struct bytes run)
{
    struct cursor ahead = cursor_over(run);

    return try_element(&ahead) ? ahead.at : 0;
}

static bool reject_count(struct cursor *cursor, struct amount elements, uint32_t count)
{
    return reject(cursor, (struct rejection){NABLADB_COUNT_MISMATCH, NABLADB_DATA_LENGTH_AT, 4,
                                             "count", elements, number(count)});
}

/* Only a whole element counts against the array: noise behind it does not. */
static bool expect_no_element(struct cursor *cursor, uint32_t count)
{
    struct cursor ahead = cursor_over(slice(cursor_rest(cursor), 0, START_GLANCE));

    if (try_element(&ahead))
        return reject_count(cursor, words("more"), count);
    if (ahead.wanted && ahead.view.size < START_GLANCE)
        cursor->wanted = cursor->at + ahead.wanted;
    return true;
}

static bool read_elements(struct cursor *cursor, uint32_t count)
{
    uint8_t first = 0;
    bool is_mixed = false;

    for (uint32_t i = 0; i < count; i++) {
        uint8_t identifier;

        cursor->payload = 0;
        if (!take_identifier(cursor, "element_type", &identifier))
            return false;
        if (!is_element(identifier))
            return reject_count(cursor, number(i), count);
        if (i == 0)
            first = identifier;
        if (identifier != first && !is_mixed) {
            is_mixed = true;
            warn_of_record(cursor, NABLADB_MIXED_ARRAY, cursor->at - 1, 1, "element_type");
        }
        if (!read_element(cursor, identifier))
            return false;
    }
    return expect_no_element(cursor, count);
}

static bool reject_identifier(struct cursor *cursor, uint8_t identifier)
{
    bool has_type = nabladb_type(identifier & TYPE_BITS) != NULL;

    if (has_type && is_element(identifier))
        return reject_byte(cursor, NABLADB_STRAY_ELEMENT, 0, "type", words(NULL));
    if (has_type && (identifier & NABLADB_ARRAY))
        return reject_byte(cursor, NABLADB_TYPED_ARRAY, 0, "type", hex(NABLADB_ARRAY, 2));
    return reject_byte(cursor, NABLADB_UNKNOWN_TYPE, 0, "type", words(NULL));
}

static bool parse_entry(struct cursor *cursor, const struct dialect *dialect)
{
    uint8_t identifier;
    uint32_t name_length;
    uint32_t length;
    struct bytes name;

    (void)dialect;
    if (!take_identifier(cursor, "type", &identifier)
        || !take_number(cursor, "name_length", 4, &name_length)
        || !take_number(cursor, identifier == NABLADB_ARRAY ? "count" : "data_length", 4, &length))
        return false;

    const struct value_type *type = nabladb_type(identifier);

    cursor->plausible = name_length > 0 && name_length <= PLAUSIBLE_NAME && !is_element(identifier);
    if (identifier != NABLADB_ARRAY && cursor->plausible)
        cursor->claimed = (uint64_t)NABLADB_ENTRY_HEAD + name_length + length;
    if (!type && identifier != NABLADB_ARRAY)
        return reject_identifier(cursor, identifier);
    if (type && type->shape == SHAPE_BLOB)
        cursor->payload = (uint64_t)NABLADB_ENTRY_HEAD + name_length;
    if (!take_string(cursor, "name", name_length, &name))
        return false;
    cursor->name_at = NABLADB_ENTRY_HEAD;
    cursor->name_size = name.size;
    cursor_show(cursor, cursor->name_at, name_length, "name", value_run(DBMEND_TEXT, name), NULL);
    return type ? read_value(cursor, type, NABLADB_DATA_LENGTH_AT, length)
                : read_elements(cursor, length);
}

static bool may_start_entry(struct bytes glance)
{
    /* A search does not look for names of 16 MiB. */
    return glance.size > NABLADB_ENTRY_HEAD && glance.data[4] == 0
           && (glance.data[0] == NABLADB_ARRAY || nabladb_type(glance.data[0]));
}

static bool is_end_tag(struct bytes glance)
{
    return all_zero(slice(glance, 0, NABLADB_END_TAG));
}

const struct syntax nabladb_syntax = {
    .record_name = "entry",
    .cut_code = NABLADB_TRUNCATED,
    .overrun_code = NABLADB_VALUE_SIZE,
    .duplicate_code = NABLADB_DUPLICATE,
    .dialects = &(const struct dialect){0},
    .dialect_count = 1,
    .parse = parse_entry,
    .size_of = nabladb_entry_size,
    .describe = nabladb_describe_entry,
    .prepare_skim = nabladb_prepare_skim,
    .may_start = may_start_entry,
    .is_ending = is_end_tag,
};
