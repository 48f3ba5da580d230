#include "fuzz/mutator/dice.h"

uint64_t mix_bytes(uint64_t hash, struct bytes run)
{
    size_t at = 0;

    for (; run.size - at >= 8; at += 8)
        hash = mix(hash, load_u32(run.data + at) | (uint64_t)load_u32(run.data + at + 4) << 32);
    if (at < run.size)
        hash = mix(hash, load_uint(after(run, at)));
    return mix(hash, run.size);
}

uint64_t edge_number(struct dice *dice, size_t width)
{
    uint64_t top = UINT64_C(1) << (8 * width - 1);
    uint64_t power = UINT64_C(1) << below(dice, 8 * width);
    uint64_t small = below(dice, 17);
    uint64_t edges[] = {0, 1, small, top, top - 1, power, power - 1, ~small, UINT64_MAX};

    return PICK(dice, edges) & (top | (top - 1));
}
