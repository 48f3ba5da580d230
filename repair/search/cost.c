#include "repair/search/cost.h"

cost cost_of_slip(uint64_t count)
{
    return count % SECTOR ? cost_of_count(count) : BITS(3) + cost_of_count(count / SECTOR);
}

cost cost_of_changes(struct bytes found, struct bytes right, cost accident)
{
    /* The cheapest account of the bytes so far: any, one that ends in noise, or in a wipe. */
    cost any = 0;
    cost in_noise = IMPOSSIBLE;
    cost in_wipe = IMPOSSIBLE;

    if (starts_with(right, found))
        return 0;
    for (size_t i = 0; i < found.size; i++) {
        uint8_t byte = found.data[i];
        unsigned flipped = byte ^ right.data[i];
        cost opening = any + accident + NOISE_LENGTH;

        in_noise = cheaper(in_noise, opening) + NOISE_BYTE;
        if (byte != 0 && byte != UINT8_MAX)
            in_wipe = IMPOSSIBLE;
        else
            in_wipe = cheaper(i && byte == found.data[i - 1] ? in_wipe : IMPOSSIBLE,
                              opening + NOISE_LENGTH);
        any += flipped ? accident + cost_of_flip(flipped) : 0;
        any = cheaper(any, cheaper(in_noise, in_wipe));
    }
    return any;
}
