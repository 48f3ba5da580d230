/* How seldom chance makes two stretches equal, in a file with these habits. */
#include "repair/duplicates/finder.h"

#define UNFORESEEN_BYTE BITS(4)

enum {
    /* The bytes in front of a stretch that show what is usual in it. */
    LEAD_IN = 512,
    /* Any one change among equal records leaves so many that are unforeseen. */
    FREE_BYTES = 3,
    FOLLOWER_BITS = 12
};

static size_t place_of(uint32_t context)
{
    return context * UINT32_C(0x9E3779B1) >> (32 - FOLLOWER_BITS);
}

cost price_of_likeness(dbmend_plan *plan, struct stretch first_copy)
{
    uint8_t bytes[LEAD_IN + LONGEST_SEARCHED];
    uint8_t followers[2][1 << FOLLOWER_BITS] = {{0}};
    uint32_t last = 0;
    size_t lead_in = (size_t)min_u64(first_copy.start, LEAD_IN);
    size_t size = lead_in + (size_t)min_u64(size_of(first_copy), LONGEST_SEARCHED);
    cost price = -UNFORESEEN_BYTE * FREE_BYTES;

    plan_read(plan, first_copy.start - lead_in, bytes, size);
    for (size_t at = 0; at < size && price < TELLING_LIKENESS; at++) {
        if (!bytes[at])
            continue;

        uint8_t *after_two = &followers[0][place_of(last & UINT16_MAX)];
        uint8_t *after_four = &followers[1][place_of(last)];

        if (at >= lead_in && *after_two != bytes[at] && *after_four != bytes[at])
            price += UNFORESEEN_BYTE;
        *after_two = *after_four = bytes[at];
        last = last << 8 | bytes[at];
    }
    return dearer(0, price);
}
