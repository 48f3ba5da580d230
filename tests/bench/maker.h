/* A growing run of bytes, and the seeded dice that choose them. It exits if memory runs out. */
#ifndef TESTS_BENCH_MAKER_H
#define TESTS_BENCH_MAKER_H

#include "core/bytes.h"

struct maker {
    uint64_t seed;
    /* Adds long names and values, wide rows and all of Unicode to the usual small records. */
    bool is_varied;
    bool is_foreign; /* its text is mostly beyond ASCII */
    uint8_t *data;
    size_t size;
    size_t capacity;
};

/* A number below `bound`. */
uint32_t roll(struct maker *maker, uint64_t bound);

/* A count from 1 to `usual`; now and then, for a varied maker, up to `most`. */
size_t roll_count(struct maker *maker, size_t usual, size_t most);

/* Adds zeros, and returns where they start. */
size_t add_zeros(struct maker *maker, size_t count);

void add_bytes(struct maker *maker, struct bytes run);
void add_number(struct maker *maker, size_t width, uint64_t value);
void add_noise(struct maker *maker, size_t count);

/* Exactly `size` bytes of UTF-8, without control characters. */
void add_text(struct maker *maker, size_t size);

static inline struct bytes made(const struct maker *maker)
{
    return (struct bytes){maker->data, maker->size};
}

#endif
