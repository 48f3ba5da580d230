/* The oracle's own price of a story, which shares nothing with repair's. A story is the cheapest
 * way in which some valid file lines up with the damaged bytes. It pays for each place where the
 * two part, and for each byte there that no accident has touched. */
#ifndef FUZZ_RECOVERY_MEASURE_H
#define FUZZ_RECOVERY_MEASURE_H

#include "tests/support/trial.h"

struct prices {
    int truth;
    int result; /* once it is no more than that, a still cheaper story is not looked for */
};

struct prices price_stories(const struct trial *trial, const struct repaired *repaired);

#endif
