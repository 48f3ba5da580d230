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

/* "0.0.1" */
const char *dr4_version_name(enum dr4_version version);

/* The three bytes of the header. */
struct bytes dr4_version_bytes(enum dr4_version version);

/* NULL for a mark that the version does not have. The types of later marks follow it in memory. */
const struct value_type *dr4_type(enum dr4_version version, unsigned mark);

#endif
