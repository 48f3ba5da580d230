/* Skims the stretch ahead of a scan on several threads. A thread has to guess where a record starts
 * in its span, so a span counts only once the scan arrives at that very place. */
#ifndef CORE_STREAM_SPANS_H
#define CORE_STREAM_SPANS_H

#include "core/stream/skim.h"

enum {
    MOST_SPANS = 64
};

/* Regular records that follow one another. */
struct span {
    uint64_t start;
    uint64_t last;  /* where the last of them starts */
    uint64_t count; /* of those before it */
    uint32_t crc;   /* from `start` to `last` */
};

struct spans {
    uint64_t start;
    uint64_t end;
    size_t count;
    size_t next;
    struct span items[MOST_SPANS];
};

/* Skims from the record at `start` towards `limit`, if threads are worth it. */
void spans_fill(struct spans *spans, const struct decoder *decoder, const struct skimmer *skimmer,
                uint64_t start, uint64_t limit);

/* The first span that starts at `offset` or later; or NULL. The offset never goes back. */
const struct span *spans_from(struct spans *spans, uint64_t offset);

#endif
