/* The shortest decimal that reads back as the same float or double, and of those the nearest. */
#ifndef CLI_TEXT_SHORTEST_H
#define CLI_TEXT_SHORTEST_H

#include <stdbool.h>
#include <stdint.h>

/* digits * 10^exponent. The digits do not end in 0. */
struct decimal {
    uint64_t digits;
    int exponent;
};

/* `real` is finite and above 0. */
struct decimal shortest_decimal(double real, bool is_single);

#endif
