/* Goes through records that follow one another. The format drives it, and handles its own header
 * and ending wherever the walk stops. */
#ifndef CORE_STREAM_WALK_H
#define CORE_STREAM_WALK_H

#include "core/fast/shortcut.h"
#include "core/stream/names.h"
#include "core/stream/probe.h"

struct walk {
    struct prober prober;
    struct dialect dialect;
    uint64_t at;       /* where the next record should start */
    uint64_t previous; /* the start of the record that ends at `at`; or NOWHERE */
    /* The walk pauses if a record ends exactly here. Threads read ahead up to it, so once the
     * walk is under way it may only be lifted, and no digest may start. */
    uint64_t horizon;
    uint64_t number; /* of the next record, damaged ones included */
    size_t last_name_size;
    struct cursor failure; /* why there is no record at `at`; its view is void */
    struct names names;
    struct shortcut shortcut;
    /* Emits the members that the format adds to a record. May be NULL. */
    describe_fn *describe_extras;
    const void *extras_context;
};

void walk_begin(struct walk *walk, struct decoder *decoder, uint64_t at);
void walk_end(struct walk *walk);

/* Accepts records for as long as there are any. False if the pass is over. */
bool walk_records(struct walk *walk);

/* Goes on at `at`, after bytes that were not an intact record. */
void walk_resume(struct walk *walk, uint64_t at);

static inline struct bytes walk_peek(struct walk *walk, uint64_t offset, size_t count)
{
    return window_peek(&walk->prober.decoder->window, offset, count);
}

#endif
