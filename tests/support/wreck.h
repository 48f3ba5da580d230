/* A specimen after its accidents, and what is due from a repair of it. */
#ifndef TESTS_SUPPORT_WRECK_H
#define TESTS_SUPPORT_WRECK_H

#include "tests/support/accidents.h"
#include "tests/support/conversions.h"

enum {
    MOST_ACCIDENTS = 4
};

struct wreck {
    struct accident accidents[MOST_ACCIDENTS]; /* they do not overlap */
    size_t accident_count;
    /* The rest follows from those. */
    const char *conversion; /* or NULL */
    struct bytes file;
    struct bytes unconverted;
    struct bytes reference;
    struct bytes joined; /* a second database, whose records are due as well */
    /* The bytes of the specimen that are gone. A record that they overlap need not come back. */
    struct span hits[MOST_ACCIDENTS];
    size_t hit_count;
    bool lost_numbers; /* CYDB: a record may come back under any index */
    bool is_case;      /* there is something to repair */
};

/* Applies the accidents, and then `convert` unless it is NULL. */
void apply_accidents(const struct specimen *specimen, struct wreck *wreck, conversion_fn *convert,
                     struct dice *dice);

/* The same, and tells whether that makes a case. */
void finish_wreck(const struct specimen *specimen, struct wreck *wreck, conversion_fn *convert,
                  struct dice *dice);

/* Whether no hit overlaps these bytes of the specimen. */
bool is_spared(const struct wreck *wreck, struct span span);

/* "dropped 700-3+0, repeat 2000-0+512 from 1488, then crlf": each accident's offset in the
 * specimen, and how many bytes it removes and inserts. */
const char *wreck_text(const struct wreck *wreck);

#endif
