/* Seeded bytes and words that are the same on every machine. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include "fuzz/mutator/dice.h"
#include "tests/support/scrap.h"

struct bytes roll_bytes(struct dice *dice, size_t count);

/* As often small, with zeros on top, as spread over all of its bytes. */
struct bytes roll_number(struct dice *dice, size_t width);

/* A name such as a command or a setting has, now and then not ASCII. */
const char *roll_word(struct dice *dice);

#endif
