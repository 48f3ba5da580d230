#include "repair/cydb/likelihood.h"

enum {
    /* A byte of noise is of each kind so many times in ODDS. Damaged slots keep many zeros. */
    ODDS = 64,
    ODDS_OF_ZERO = 14,
    ODDS_OF_OTHER = 3,
    /* Each column starts as if it had seen so many slots of noise. */
    PRIOR_SLOTS = 2
};

uint32_t cost_of_choice(uint64_t choices)
{
    unsigned whole = 63 - (unsigned)__builtin_clzll(choices);

    return BIT * whole + (uint32_t)((choices * BIT >> whole) - BIT);
}

static uint64_t odds_of(size_t kind)
{
    return kind == byte_kind(0) ? ODDS_OF_ZERO : ODDS_OF_OTHER;
}

uint32_t cost_as_noise(uint8_t byte)
{
    return cost_of_choice(ODDS) - cost_of_choice(odds_of(byte_kind(byte)));
}

void price_columns(struct price_list *prices, const struct slot_model *model, unsigned learned)
{
    uint32_t all = cost_of_choice((uint64_t)ODDS * (learned + PRIOR_SLOTS));

    for (size_t column = 0; column < MODEL_COLUMNS; column++)
        for (size_t kind = 0; kind < BYTE_KINDS; kind++)
            prices->in_record[column][kind] =
                (uint16_t)(all
                           - cost_of_choice((uint64_t)ODDS * model->seen[column][kind]
                                            + PRIOR_SLOTS * odds_of(kind)));
}

uint32_t cost_as_record(const struct price_list *prices, struct bytes slot)
{
    uint32_t cost = 0;

    for (size_t i = 0; i < slot.size && i < MODEL_COLUMNS; i++)
        cost += prices->in_record[i][byte_kind(slot.data[i])];
    return cost;
}
