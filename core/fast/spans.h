/* Skims the stretch ahead of a walk on several threads. A thread has to guess where a record starts
 * in its span, so a span counts only once the walk arrives at that very place. */
#ifndef CORE_FAST_SPANS_H
#define CORE_FAST_SPANS_H

#include "core/fast/skim.h"

enum {
    SPANS_IN_BATCH = 64
};

/* Regular records that follow one another. */
struct span {
    uint64_t start;
    uint64_t last;  /* where the last of them starts */
    uint64_t count; /* of those before it */
    uint32_t crc;   /* from `start` to `last` */
};

struct batch {
    uint64_t start;
    uint64_t end;
    size_t count;
    size_t next;
    struct span spans[SPANS_IN_BATCH];
};

/* Skims from the record at `start` towards `limit`, if threads are worth it. */
void batch_fill(struct batch *batch, const struct decoder *decoder, const struct skimmer *skimmer,
                uint64_t start, uint64_t limit);

/* The first span that starts at `offset` or later; or NULL. The offset never goes back. */
const struct span *batch_span_from(struct batch *batch, uint64_t offset);

#endif
