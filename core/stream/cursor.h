/* The one gate to the bytes of a record: a parser reads only what it has taken. */
#ifndef CORE_STREAM_CURSOR_H
#define CORE_STREAM_CURSOR_H

#include "core/decoder.h"

/* Why a parser rejected a record. Offsets count from the record's start. */
struct rejection {
    enum code code;
    size_t at;
    size_t length;
    const char *field;
    struct amount expected;
    struct amount found;
};

/* Where a parser's warnings and fields go. */
struct listener {
    struct decoder *decoder;
    uint64_t offset;
    size_t size; /* of the record; 0 if it was rejected */
    struct place place;
};

struct cursor {
    struct bytes view;
    size_t at;
    const struct listener *listener; /* NULL for a probe */

    /* What the parser learned, also of a record that it rejected. */
    size_t examined;  /* how far it looked past `at` */
    uint64_t wanted;  /* where the bytes end that the view did not have; or 0 */
    uint64_t claimed; /* the size that the record's own fields add up to; or 0 */
    uint64_t payload; /* where a value starts that may hold anything; or 0 */
    uint64_t vouched; /* where such a value ends, if two lengths agree that it is in the record */
    size_t name_at;
    size_t name_size;
    bool plausible; /* it got too far to be noise */
    bool irregular; /* it has warnings */
    bool out_of_memory;
    struct rejection rejection;
};

static inline struct cursor cursor_over(struct bytes view)
{
    return (struct cursor){.view = view};
}

static inline struct bytes cursor_rest(const struct cursor *cursor)
{
    return after(cursor->view, cursor->at);
}

/* Returns false, for the parser to pass on. */
static inline bool reject(struct cursor *cursor, struct rejection rejection)
{
    cursor->rejection = rejection;
    return false;
}

/* Rejects the byte at `at`. `expected` may be empty. */
static inline bool reject_byte(struct cursor *cursor, enum code code, size_t at, const char *field,
                               struct amount expected)
{
    return reject(cursor,
                  (struct rejection){code, at, 1, field, expected, hex(cursor->view.data[at], 2)});
}

/* Fails, with no rejection, where the view ends too soon. */
static inline bool take_bytes(struct cursor *cursor, uint64_t size, struct bytes *run)
{
    if (size > cursor->view.size - cursor->at) {
        cursor->wanted = cursor->at + size;
        return false;
    }
    *run = (struct bytes){cursor->view.data + cursor->at, (size_t)size};
    cursor->at += run->size;
    return true;
}

void cursor_show_field(const struct cursor *cursor, size_t at, size_t length, const char *field,
                       dbmend_value value, const char *note);

/* Shows the `length` bytes at `at` to whoever inspects the file. A macro, so that a probe does not
 * make the value. */
#define cursor_show(cursor, ...) \
    ((cursor)->listener ? cursor_show_field(cursor, __VA_ARGS__) : (void)0)

/* Shows a value that has just been taken, in `length` bytes. */
#define cursor_show_value(cursor, length, type, stored)           \
    cursor_show(cursor, (cursor)->at - (length), length, "value", \
                value_of(type, stored, (char[UUID_TEXT]){0}), (type)->name)

static inline bool take_number(struct cursor *cursor, const char *field, size_t width,
                               uint32_t *value)
{
    struct bytes run;

    if (!take_bytes(cursor, width, &run))
        return false;
    *value = (uint32_t)load_uint(run);
    cursor_show(cursor, cursor->at - width, width, field, value_natural(*value), NULL);
    return true;
}

static inline bool expect_byte(struct cursor *cursor, const char *field, uint8_t byte,
                               enum code code)
{
    uint32_t found;

    return take_number(cursor, field, 1, &found)
           && (found == byte || reject_byte(cursor, code, cursor->at - 1, field, hex(byte, 2)));
}

/* Warns of a bool above 1 that has just been taken. */
void check_bool(struct cursor *cursor, enum code code);

/* Warns of something that only the loss of the whole record cures. */
void warn_of_record(struct cursor *cursor, enum code code, size_t at, size_t length,
                    const char *field);

#endif
