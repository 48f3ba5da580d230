#include "fuzz/mutator/invent.h"

size_t invent_length(struct dice *dice)
{
    static const size_t edges[] = {1, 1, 2, 15, 16, 17, 31, 32, 33, 64, 127, 128, 255};

    return dice->wild && one_in(dice, 8) ? PICK(dice, edges) : between(dice, 3, 14);
}

void invent_text(struct draft *out, struct dice *dice, size_t size)
{
    static const char *const odd[] = {"\xc3\xa9",
                                      "\xe2\x82\xac",
                                      "\xf0\x9f\x92\xbe",
                                      "\xe2\x80\xae", /* NOLINT(misc-misleading-bidirectional) */
                                      "\xc2\x9b",
                                      "%n",
                                      "../",
                                      "<xmp>",
                                      "\"",
                                      "\\",
                                      "=",
                                      " "};
    static const char plain[] = {'a', 'e', 'i', 'o', 'u', 'b', 'd', 'f', 'g', 'k', 'l',
                                 'm', 'n', 'p', 'r', 's', 't', 'x', '-', '2', '7'};

    while (size) {
        const char *piece =
            one_in(dice, 24) ? odd[dice->wild ? below(dice, COUNT_OF(odd)) : 0] : "";
        size_t length = strlen(piece);

        if (length && length <= size) {
            draft_append_text(out, piece);
            size -= length;
        } else {
            draft_append_number(out, 1, (uint8_t)PICK(dice, plain));
            size--;
        }
    }
}

/* The bits of a number from 1 to 1024 with a short fraction, or of an infinity or NaN. */
static uint64_t invent_real(struct dice *dice, size_t size)
{
    unsigned fraction_bits = size == 4 ? 23 : 52;
    uint64_t bias = size == 4 ? 127 : 1023;
    uint64_t exponent = dice->wild && one_in(dice, 4) ? 2 * bias + 1 : bias + below(dice, 10);
    uint64_t fraction = one_in(dice, 2) ? below(dice, 3) << 8 : below(dice, 1024);

    return exponent << fraction_bits | fraction << (fraction_bits - 10);
}

static uint64_t invent_number(struct dice *dice, const struct value_type *type)
{
    if (type->shape == SHAPE_BOOL)
        return below(dice, 2);
    if (dice->wild && one_in(dice, 3))
        return edge_number(dice, type->size);
    if (type->shape == SHAPE_REAL)
        return invent_real(dice, type->size);
    return one_in(dice, 2) ? roll(dice) : below(dice, 100);
}

void invent_value(struct draft *out, struct dice *dice, const struct value_type *type)
{
    size_t length = dice->wild && one_in(dice, 8) ? 0 : invent_length(dice);

    if (type->shape == SHAPE_STRING) {
        invent_text(out, dice, length);
        draft_append_number(out, 1, 0);
    } else if (type->shape == SHAPE_BLOB || type->shape == SHAPE_UUID) {
        draft_noise(out, out->size, 0, type->size ? type->size : length, dice);
    } else if (type->size) {
        draft_append_number(out, type->size, invent_number(dice, type));
    }
}
