/* A finding as a compiler would print it. */
#ifndef CLI_REPORTS_TEXT_FINDING_H
#define CLI_REPORTS_TEXT_FINDING_H

#include <dbmend/core.h>

#include "cli/text/paint.h"

struct mark {
    uint64_t offset;
    uint64_t length; /* 0 marks a gap */
    enum paint paint;
    const char *label; /* trusted; or NULL */
};

/* "path: label: ", with an offset after the path unless it is UINT64_MAX. */
void print_heading(struct output *out, bool color, const char *path, uint64_t offset,
                   enum paint paint, const char *label);

/* The same for a mark, with its first and last offset if it is longer than a byte. */
void print_range_heading(struct output *out, bool color, const char *path, struct mark mark);

/* Says how many of `what` were not listed, if any. */
void print_omission(struct output *out, uint64_t count, const char *what);

/* The row of bytes that holds the start of a mark. Prints nothing if it cannot be read. */
void print_excerpt(struct output *out, bool color, const dbmend_source *source, struct mark mark);

/* `source` is NULL where the bytes cannot be read again. */
void print_finding(struct output *out, bool color, const char *path, const dbmend_source *source,
                   const dbmend_finding *finding);

#endif
