/* Lets a scan jump over regular records.
 *
 * A jump starts at a record that the plain decoder has just accepted, and lands on one that it will
 * read next. So whatever the decoder remembers of a record's neighbour stays right. */
#ifndef CORE_STREAM_SHORTCUT_H
#define CORE_STREAM_SHORTCUT_H

#include "core/stream/probe.h"
#include "core/stream/spans.h"

struct shortcut {
    /* Skims that fail at once cost more than they save, so each is followed by a longer pause. */
    unsigned pause;
    unsigned last_pause;
    struct skimmer skimmer;
    struct spans spans;
};

struct jump {
    uint64_t to;
    uint64_t count; /* of the records from its start up to `to`; 0 if there is no jump */
};

/* Jumps from the record at `start`, but not past `limit`. */
struct jump shortcut_jump(struct shortcut *shortcut, const struct prober *prober,
                          const struct dialect *dialect, uint64_t start, uint64_t limit);

#endif
