/* What happens to files. */
#ifndef TESTS_SUPPORT_DAMAGE_H
#define TESTS_SUPPORT_DAMAGE_H

#include "tests/support/specimen.h"

enum {
    MOST_HITS = 4
};

struct wreck {
    struct bytes file;
    /* The bytes of the specimen that are gone. A record that they overlap need not come back. */
    struct span hits[MOST_HITS];
    size_t hit_count;
    bool lost_numbers; /* CYDB: nothing is left to say what the records' indices were */
    struct bytes reference;
};

struct damage_kind {
    const char *name;
    unsigned families; /* one bit for each that it applies to */
    /* Changes `wreck`, which starts as the specimen, unless the specimen has no such part. */
    void (*apply)(const struct specimen *specimen, struct dice *dice, struct wreck *wreck);
};

/* NULL past the last. */
const struct damage_kind *damage_kind_at(size_t index);

static inline bool applies_to(const struct damage_kind *kind, enum family family)
{
    return kind->families >> family & 1;
}

struct wreck make_wreck(const struct damage_kind *kind, const struct specimen *specimen,
                        struct dice *dice);

#endif
