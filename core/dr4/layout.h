/* dr4: documents, each a header, rows and a terminator. */
#ifndef CORE_DR4_LAYOUT_H
#define CORE_DR4_LAYOUT_H

#include "core/bytes.h"
#include "core/value_type.h"

#define DR4_MAGIC ((struct bytes){(const uint8_t *)"S^y", 3})

enum {
    DR4_VERSION_AT = 3,
    DR4_SIZER_AT = 6,
    DR4_RESERVED_AT = 7,
    DR4_HEADER = 8,
    DR4_TERMINATOR = 4,
    DR4_LAST_MARK = 16
};

enum dr4_version {
    DR4_0_0_0,
    DR4_0_0_1,
    DR4_1_0_0,
    DR4_VERSIONS
};

struct dr4_version_facts {
    const char *name;
    uint8_t bytes[3];
    const struct value_type *types;
    unsigned last_mark;
};

extern const struct dr4_version_facts dr4_versions[DR4_VERSIONS];

/* "0.0.1" */
static inline const char *dr4_version_name(enum dr4_version version)
{
    return dr4_versions[version].name;
}

/* The three bytes of the header. */
static inline struct bytes dr4_version_bytes(enum dr4_version version)
{
    return (struct bytes){dr4_versions[version].bytes, sizeof dr4_versions[version].bytes};
}

/* NULL for a mark that the version does not have. The types of later marks follow it in memory. */
static inline const struct value_type *dr4_type(enum dr4_version version, unsigned mark)
{
    const struct dr4_version_facts *facts = &dr4_versions[version];

    return mark >= 1 && mark <= facts->last_mark ? &facts->types[mark - 1] : NULL;
}

#endif
