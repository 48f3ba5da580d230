/* Runs of bytes, and the little-endian integers in them. */
#ifndef CORE_BYTES_H
#define CORE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

struct bytes {
    const uint8_t *data;
    size_t size;
};

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t distance_u64(uint64_t a, uint64_t b)
{
    return a > b ? a - b : b - a;
}

/* The part of [start, start + size) that lies inside `whole`. */
static inline struct bytes slice(struct bytes whole, uint64_t start, uint64_t size)
{
    size_t from = (size_t)min_u64(start, whole.size);

    return (struct bytes){whole.data + from, (size_t)min_u64(size, whole.size - from)};
}

static inline struct bytes after(struct bytes whole, uint64_t start)
{
    return slice(whole, start, UINT64_MAX);
}

/* Takes up to `size` bytes off the front of `rest`. */
static inline struct bytes pop_bytes(struct bytes *rest, uint64_t size)
{
    struct bytes front = slice(*rest, 0, size);

    *rest = (struct bytes){rest->data + front.size, rest->size - front.size};
    return front;
}

/* Takes the bytes before the first `end`, and passes that too. */
static inline struct bytes pop_until(struct bytes *rest, uint8_t end)
{
    const uint8_t *found = memchr(rest->data, end, rest->size);
    struct bytes front = pop_bytes(rest, found ? (size_t)(found - rest->data) : rest->size);

    *rest = after(*rest, 1);
    return front;
}

static inline bool starts_with(struct bytes whole, struct bytes prefix)
{
    /* A search for a magic asks at every offset, and the first byte mostly spares it the call. */
    return whole.size >= prefix.size && (!prefix.size || whole.data[0] == prefix.data[0])
           && memcmp(whole.data, prefix.data, prefix.size) == 0;
}

static inline bool same_bytes(struct bytes a, struct bytes b)
{
    return a.size == b.size && (!a.size || starts_with(a, b));
}

/* How many bytes of `prefix` are different or missing at the start of `whole`. */
static inline size_t differences(struct bytes whole, struct bytes prefix)
{
    size_t count = 0;

    for (size_t i = 0; i < prefix.size; i++)
        count += i >= whole.size || whole.data[i] != prefix.data[i];
    return count;
}

/* In one load, since a sanitizer checks each. */
static inline uint32_t load_u32(const uint8_t *at)
{
    uint32_t value;

    memcpy(&value, at, sizeof value);
    return IS_BIG_ENDIAN ? __builtin_bswap32(value) : value;
}

static inline uint64_t load_u64(const uint8_t *at)
{
    uint64_t value;

    memcpy(&value, at, sizeof value);
    return IS_BIG_ENDIAN ? __builtin_bswap64(value) : value;
}

static inline size_t leading_zeros(struct bytes run)
{
    size_t count = 0;

    if (!run.size || run.data[0])
        return 0;
    for (const uint8_t *at = run.data; run.size - count >= 32; at += 32, count += 32)
        if (load_u64(at) | load_u64(at + 8) | load_u64(at + 16) | load_u64(at + 24))
            break;
    for (; run.size - count >= 8; count += 8) {
        uint64_t word = load_u64(run.data + count);

        if (word)
            return count + (size_t)__builtin_ctzll(word) / 8;
    }
    while (count < run.size && run.data[count] == 0)
        count++;
    return count;
}

/* How many bytes at their starts are equal. */
static inline size_t shared_start(struct bytes a, struct bytes b)
{
    size_t most = (size_t)min_u64(a.size, b.size);
    size_t count = 0;

    while (most - count >= 8 && load_u64(a.data + count) == load_u64(b.data + count))
        count += 8;
    while (count < most && a.data[count] == b.data[count])
        count++;
    return count;
}

static inline bool all_zero(struct bytes run)
{
    return leading_zeros(run) == run.size;
}

static inline size_t nonzero_bytes(struct bytes run)
{
    size_t count = 0;

    for (size_t i = 0; i < run.size; i++)
        count += run.data[i] != 0;
    return count;
}

/* The integer in up to 8 bytes. */
static inline uint64_t load_uint(struct bytes run)
{
    uint64_t value = 0;

    if (run.size == 4)
        return load_u32(run.data);
    if (run.size == 8)
        return load_u64(run.data);
    if (run.size == 2)
        return run.data[0] | (uint32_t)run.data[1] << 8;
    for (size_t i = run.size; i > 0; i--)
        value = value << 8 | run.data[i - 1];
    return value;
}

static inline uint64_t pop_uint(struct bytes *rest, size_t width)
{
    return load_uint(pop_bytes(rest, width));
}

static inline void store_uint(uint8_t *at, size_t width, uint64_t value)
{
    for (size_t i = 0; i < width; i++, value >>= 8)
        at[i] = (uint8_t)value;
}

#endif
