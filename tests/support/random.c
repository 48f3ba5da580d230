#include "tests/support/random.h"

struct bytes roll_bytes(struct dice *dice, size_t count)
{
    uint8_t *data = scrap(count);

    for (size_t i = 0; i < count; i++)
        data[i] = (uint8_t)roll(dice);
    return (struct bytes){data, count};
}

struct bytes roll_number(struct dice *dice, size_t width)
{
    return one_in(dice, 2) ? roll_bytes(dice, width) : little(below(dice, 200), width);
}

const char *roll_word(struct dice *dice)
{
    static const char *const parts[] = {
        "arch", "bus", "cache", "d",  "env",  "fs",   "grid", "http", "io",  "json", "key",
        "log",  "m4",  "node",  "os", "perl", "quux", "rpc",  "sync", "tty", "usb",  "\xc3\xbc"};
    static const char *const joints[] = {"", "", "-", "_", "."};
    struct pile word = {0};

    for (size_t count = between(dice, 1, 3); count > 0; count--) {
        const char *joint = joints[below(dice, COUNT_OF(joints))];

        pile_say(&word, joint, parts[below(dice, COUNT_OF(parts))]);
    }
    return pile_text(&word);
}
