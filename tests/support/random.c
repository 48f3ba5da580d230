#include "tests/support/random.h"

/* SplitMix64. */
uint64_t roll(struct dice *dice)
{
    uint64_t mixed = dice->state += UINT64_C(0x9E3779B97F4A7C15);

    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

size_t roll_below(struct dice *dice, size_t limit)
{
    return limit ? (size_t)(roll(dice) % limit) : 0;
}

size_t roll_between(struct dice *dice, size_t least, size_t most)
{
    return least + roll_below(dice, most - least + 1);
}

bool one_in(struct dice *dice, size_t odds)
{
    return roll_below(dice, odds) == 0;
}

struct bytes roll_bytes(struct dice *dice, size_t count)
{
    uint8_t *data = scrap(count);

    for (size_t i = 0; i < count; i++)
        data[i] = (uint8_t)roll(dice);
    return (struct bytes){data, count};
}

struct bytes roll_number(struct dice *dice, size_t width)
{
    return one_in(dice, 2) ? roll_bytes(dice, width) : little(roll_below(dice, 200), width);
}

const char *roll_word(struct dice *dice)
{
    static const char *const parts[] = {
        "arch", "bus", "cache", "d",  "env",  "fs",   "grid", "http", "io",  "json", "key",
        "log",  "m4",  "node",  "os", "perl", "quux", "rpc",  "sync", "tty", "usb",  "\xc3\xbc"};
    static const char *const joints[] = {"", "", "-", "_", "."};
    struct pile word = {0};

    for (size_t count = roll_between(dice, 1, 3); count > 0; count--) {
        const char *joint = joints[roll_below(dice, COUNT_OF(joints))];

        pile_say(&word, joint, parts[roll_below(dice, COUNT_OF(parts))]);
    }
    return pile_text(&word);
}
