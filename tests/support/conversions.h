/* What text tools do to a whole file. Each can be undone. */
#ifndef TESTS_SUPPORT_CONVERSIONS_H
#define TESTS_SUPPORT_CONVERSIONS_H

#include "tests/support/random.h"

struct converted {
    struct bytes file;
    const char *name; /* "windows-1252 as utf-16be with a mark" */
};

typedef struct converted conversion_fn(struct bytes file, struct dice *dice);

conversion_fn to_crlf;

/* Read as Latin-1 or Windows-1252, and saved with or without a byte-order mark. */
conversion_fn to_utf8, to_utf16, to_any_unicode;

#endif
