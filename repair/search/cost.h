/* The one scale of repair: the bits that it takes to tell how a file came to be as it is. */
#ifndef REPAIR_SEARCH_COST_H
#define REPAIR_SEARCH_COST_H

#include "core/bytes.h"

/* In 256ths of a bit. Integers, so that every machine chooses alike. */
typedef int64_t cost;

#define BITS(count) ((cost)(count)*256)
#define IMPOSSIBLE (INT64_MAX / 8)

/* A story that leads by more than this is a thousand times likelier than the next: it is sure. */
#define CLEAR_LEAD BITS(10)
/* Where many records depend on one choice, or many choices are made, it takes more. */
#define WIDE_LEAD BITS(16)
/* That something happened at all, and which kind of accident it was. */
#define ACCIDENT_KIND BITS(10)
#define NOISE_BYTE BITS(8)
/* How long a stretch of noise is. */
#define NOISE_LENGTH BITS(6)

enum {
    SECTOR = 512
};

static inline cost cheaper(cost a, cost b)
{
    return a < b ? a : b;
}

static inline cost dearer(cost a, cost b)
{
    return a > b ? a : b;
}

/* The logarithm to base 2, within a hundredth of a bit; 0 for 0. */
static inline cost cost_of_choice(uint64_t choices)
{
    int whole = 63 - __builtin_clzll(choices | 1);
    cost fraction = (cost)((choices << (63 - whole)) >> 55 & 255);

    return BITS(whole) + fraction + (fraction * (256 - fraction) * 89 >> 16);
}

/* A number of unknown size, where the small ones are likelier. */
static inline cost cost_of_count(uint64_t count)
{
    return BITS(1) + 2 * cost_of_choice(count);
}

/* An accident, and its place in a file of this size. */
static inline cost cost_of_accident(uint64_t file_size)
{
    return ACCIDENT_KIND + cost_of_choice(file_size);
}

/* How many bytes went missing or came in: a few, or whole sectors. */
cost cost_of_slip(uint64_t count);

/* The slip that takes one offset to the other. */
static inline cost cost_of_move(uint64_t from, uint64_t to)
{
    return cost_of_slip(distance_u64(from, to));
}

/* What one byte turned into: half of all changes are of one bit. */
static inline cost cost_of_flip(unsigned flipped)
{
    return flipped & (flipped - 1) ? BITS(9) : BITS(4);
}

/* The changed bytes, noise and wiped stretches that turn `right` into `found`, of the same size. */
cost cost_of_changes(struct bytes found, struct bytes right, cost accident);

/* The lead of "one byte changed" over noise that also took a byte of content `distance` away, whose
 * cost as content is `content`. */
static inline cost lead_over_noise(unsigned flipped, uint64_t distance, cost content)
{
    return NOISE_LENGTH + NOISE_BYTE * (cost)(distance + 1) - content - cost_of_flip(flipped);
}

#endif
