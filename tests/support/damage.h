/* The kinds of damage that repair is measured on: which accidents, and how many in one file. */
#ifndef TESTS_SUPPORT_DAMAGE_H
#define TESTS_SUPPORT_DAMAGE_H

#include "tests/support/wreck.h"

struct damage_kind {
    const char *name;
    accident_fn *accident;
    size_t accident_count;
    conversion_fn *convert; /* or NULL */
    unsigned families;      /* one bit for each that it applies to */
    bool are_different;     /* no accident comes twice */
    bool is_large;          /* it happens to a table of a million slots */
};

/* NULL past the last. */
const struct damage_kind *damage_kind_at(size_t index);

static inline bool applies_to(const struct damage_kind *kind, enum family family)
{
    return kind->families >> family & 1;
}

/* It is not a case if the specimen has no room for such damage. */
struct wreck make_wreck(const struct damage_kind *kind, const struct specimen *specimen,
                        struct dice *dice);

#endif
