/* Values that drift from one record to the next, as measured ones do. All of it is done in
 * integers, so that every machine gets the same bytes. */
#ifndef TESTS_SUPPORT_SERIES_H
#define TESTS_SUPPORT_SERIES_H

#include "tests/support/random.h"

enum drift {
    COUNTER, /* rises by one */
    CLOCK,   /* rises by a minute, give or take a second */
    WAVE,    /* swings, with a little noise */
    GRADUAL, /* moves by small steps */
    FROST,   /* moves by small steps, a little below zero */
    SETTING, /* large, and seldom changes */
    LEVEL,   /* small, and seldom changes */
    FLAG     /* 0 or 1, and seldom changes */
};

enum notation {
    AS_INTEGER,
    AS_FLOAT, /* in hundredths */
    AS_TEXT   /* one of a few words, with its NUL */
};

struct column {
    enum drift drift;
    enum notation notation;
    size_t width;
};

struct series {
    struct column column;
    uint64_t value;
    uint64_t age;    /* of a wave, in records */
    uint64_t period; /* of half a wave */
};

struct series start_series(struct column column, struct dice *dice);

/* The next value: the bits of a number, or the bytes of any. */
uint64_t next_bits(struct series *series, struct dice *dice);
struct bytes next_bytes(struct series *series, struct dice *dice);

#endif
