/* Seeded numbers that are the same on every machine. Draw once per statement: C leaves the order
 * of a call's arguments open. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include "tests/support/scrap.h"

struct dice {
    uint64_t state;
};

uint64_t roll(struct dice *dice);
size_t roll_below(struct dice *dice, size_t limit);
size_t roll_between(struct dice *dice, size_t least, size_t most);
bool one_in(struct dice *dice, size_t odds);
struct bytes roll_bytes(struct dice *dice, size_t count);

/* As often small, with zeros on top, as spread over all of its bytes. */
struct bytes roll_number(struct dice *dice, size_t width);

/* A name such as a command or a setting has, now and then not ASCII. */
const char *roll_word(struct dice *dice);

#endif
