/* Seeded random choices (SplitMix64), and a hash to make seeds with.
 *
 * C leaves the order of arguments and operands open, and a seed must mean the same to every
 * compiler: so roll at most once in an expression, unless &&, || or ?: orders the rolls. */
#ifndef FUZZ_MUTATOR_DICE_H
#define FUZZ_MUTATOR_DICE_H

#include "core/bytes.h"

struct dice {
    uint64_t state;
    bool wild; /* also invent what is valid but extreme: NaNs, empty strings, the longest names */
};

static inline uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) + UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94D049BB133111EB);
    return hash ^ hash >> 31;
}

uint64_t mix_bytes(uint64_t hash, struct bytes run);

static inline uint64_t roll(struct dice *dice)
{
    uint64_t number = mix(dice->state, 0);

    dice->state += UINT64_C(0x9E3779B97F4A7C15);
    return number;
}

/* 0 where `bound` is 0. */
static inline size_t below(struct dice *dice, size_t bound)
{
    return bound ? (size_t)(roll(dice) % bound) : 0;
}

static inline size_t between(struct dice *dice, size_t least, size_t most)
{
    return least + below(dice, most - least + 1);
}

static inline bool one_in(struct dice *dice, size_t odds)
{
    return below(dice, odds) == 0;
}

#define PICK(dice, array) ((array)[below(dice, COUNT_OF(array))])

/* A number at which arithmetic on `width` bytes tends to go wrong. */
uint64_t edge_number(struct dice *dice, size_t width);

#endif
