/* A finding before it is put into words. */
#ifndef CORE_FAULT_H
#define CORE_FAULT_H

#include "core/bytes.h"
#include "core/codes.h"

#define NOWHERE UINT64_MAX

/* "entry[3].name". `index` is NOWHERE for a part that is not counted, and `field` may be NULL. */
struct place {
    const char *part;
    uint64_t index;
    const char *field;
};

/* What was expected or found. All zero stands for nothing. */
struct amount {
    const char *words;
    uint64_t value;
    uint8_t hex_digits;
    bool is_number;
};

/* A few bytes to write. */
struct patch {
    uint8_t bytes[16];
    size_t size;
};

enum cure_effect {
    CURE_IS_HARMLESS,
    CURE_GUESSES,
    CURE_CHANGES_RECORD,
    CURE_REMOVES_RECORD,
    CURE_REMOVES_JUNK
};

/* The plain way to clear a warning, which repair takes if it is to be strict. */
struct cure {
    enum wording wording; /* NO_FIX if there is none */
    enum cure_effect effect;
    uint64_t offset;
    uint64_t remove;
    struct patch insert;
};

struct fault {
    enum code code;
    uint64_t offset;
    uint64_t length;
    struct place place;
    struct amount expected;
    struct amount found;
    uint64_t reach; /* bytes that the damage makes unreadable, where that says more than length */
    struct cure cure;
    struct bytes name;
};

static inline struct amount number(uint64_t value)
{
    return (struct amount){.value = value, .is_number = true};
}

static inline struct amount hex(uint64_t value, uint8_t digits)
{
    return (struct amount){.value = value, .hex_digits = digits, .is_number = true};
}

static inline struct amount words(const char *text)
{
    return (struct amount){.words = text};
}

/* What stands where `size` zeros should, given the `length` of it. */
static inline struct amount in_place_of_zeros(uint64_t length, uint64_t size)
{
    return words(length == 0 ? "none" : length < size ? "fewer" : "other bytes");
}

static inline struct place in_header(const char *field)
{
    return (struct place){"header", NOWHERE, field};
}

static inline struct place outside_records(const char *part)
{
    return (struct place){part, NOWHERE, NULL};
}

static inline struct fault fault_at(enum code code, uint64_t offset, uint64_t length,
                                    struct place place)
{
    return (struct fault){.code = code, .offset = offset, .length = length, .place = place};
}

static inline struct patch patch_zeros(size_t count)
{
    return (struct patch){.size = count};
}

static inline struct patch patch_number(uint64_t value, size_t width)
{
    struct patch patch = {.size = width};

    store_uint(patch.bytes, width, value);
    return patch;
}

/* `front`, and then as much of `back` as fits. */
static inline struct patch patch_append(struct patch front, struct bytes back)
{
    back = slice(back, 0, sizeof front.bytes - front.size);
    memcpy(front.bytes + front.size, back.data, back.size);
    front.size += back.size;
    return front;
}

static inline struct patch patch_bytes(struct bytes run)
{
    return patch_append(patch_zeros(0), run);
}

static inline struct bytes bytes_of(const struct patch *patch)
{
    return (struct bytes){patch->bytes, patch->size};
}

/* The fault, cured by writing `right` in place of its own bytes. */
static inline struct fault cured_by(struct fault fault, enum wording wording,
                                    enum cure_effect effect, struct patch right)
{
    fault.cure = (struct cure){wording, effect, fault.offset, fault.length, right};
    return fault;
}

static inline struct fault comparing(struct fault fault, struct amount expected,
                                     struct amount found)
{
    fault.expected = expected;
    fault.found = found;
    return fault;
}

#endif
