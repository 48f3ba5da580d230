/* The fields and slots of a lifelike CYDB table: what a logger would write. */
#ifndef TESTS_SUPPORT_READINGS_H
#define TESTS_SUPPORT_READINGS_H

#include "tests/support/literal.h"
#include "tests/support/series.h"

enum {
    MOST_READINGS = 10
};

struct readings {
    struct cy_layout layout;
    bool has_counter;
    struct series series[MOST_READINGS];
    uint64_t bitmap;
};

struct readings start_readings(size_t capacity, struct dice *dice);

/* Fills a slot, which must be all zeros. */
void next_reading(struct readings *readings, struct dice *dice, uint8_t *slot);

#endif
