/* Numbers as text. Each function returns the end of its text, and writes no NUL. It may use
 * NUMBER_ROOM bytes from `at` on, also past that end. */
#ifndef CLI_TEXT_NUMBER_H
#define CLI_TEXT_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

enum {
    NUMBER_ROOM = 48
};

char *write_natural(char *at, uint64_t natural);
char *write_integer(char *at, int64_t integer);

/* The fewest digits that read back the same: "12.5", "101325", "-0.0", "1e+21", "1.5e-07"; or
 * "NaN", "Infinity" or "-Infinity". */
char *write_real(char *at, double real, bool is_single);

static inline char *write_word(char *at, const char *word)
{
    /* The inner loop is there to be unrolled. */
    for (;; at += 8, word += 8)
        for (int i = 0; i < 8; i++) {
            if (!word[i])
                return at + i;
            at[i] = word[i];
        }
}

#endif
