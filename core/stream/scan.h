/* Goes through records that follow one another. The format drives it, and handles its own header
 * and ending wherever the scan stops. */
#ifndef CORE_STREAM_SCAN_H
#define CORE_STREAM_SCAN_H

#include "core/stream/names.h"
#include "core/stream/probe.h"
#include "core/stream/shortcut.h"

struct scan {
    struct prober prober;
    struct dialect dialect;
    uint64_t at;       /* where the next record should start */
    uint64_t previous; /* the start of the record that ends at `at`; or NOWHERE */
    /* The scan pauses if a record ends exactly here. Threads read ahead up to it, so once the
     * scan is under way it may only be lifted, and no digest may start. */
    uint64_t pause_at;
    uint64_t number; /* of the next record, damaged ones included */
    size_t last_name_size;
    enum code order_code;  /* for an ordered dialect; a warning is given only once */
    struct cursor failure; /* why there is no record at `at`; its view is void */
    struct names names;
    struct shortcut shortcut;
    /* Emits the members that the format adds to a record. May be NULL. */
    describe_fn *describe_extras;
    const void *extras_context;
    /* Is given each record. It may be set only under --strict, where none is skimmed. */
    void (*follow)(void *context, struct bytes record, uint64_t offset, uint64_t number);
    void *follow_context;
};

void scan_begin(struct scan *scan, struct decoder *decoder, uint64_t at);
void scan_end(struct scan *scan);

/* Accepts records for as long as there are any. False if the pass is over. */
bool scan_records(struct scan *scan);

/* Goes on at `at`, after bytes that were not an intact record. */
void scan_resume(struct scan *scan, uint64_t at);

static inline struct bytes scan_peek(struct scan *scan, uint64_t offset, size_t count)
{
    return window_peek(&scan->prober.decoder->window, offset, count);
}

#endif
