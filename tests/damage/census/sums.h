/* Adds up lines that differ only in their numbers: "cut 3 bytes" and "cut 4 bytes" come to
 * "2x cut 7 bytes". */
#ifndef TESTS_DAMAGE_CENSUS_SUMS_H
#define TESTS_DAMAGE_CENSUS_SUMS_H

#include "tests/support/scrap.h"

struct sums {
    struct sum *list; /* sorted by their words */
    size_t count;
};

/* A number is decimal, or hexadecimal behind "0x". Digits that end a word, as in "dr4", are none.
 */
__attribute__((format(printf, 2, 3))) void sums_add(struct sums *sums, const char *format, ...);

/* Appends a line for each sum, and leaves none. */
void sums_move_to(struct sums *sums, struct pile *text);

#endif
