/* Finds the next record after damage. One search serves every stream format. */
#ifndef CORE_STREAM_SEARCH_H
#define CORE_STREAM_SEARCH_H

#include "core/stream/walk.h"

enum landing {
    LANDED_ON_RECORD,
    LANDED_ON_HEADER,
    LANDED_ON_LIMIT,
    LANDED_ON_END
};

struct found {
    enum landing landing;
    uint64_t at;
    struct dialect dialect;
    size_t zeros_before; /* of the last few bytes that were passed over */
};

struct search {
    uint64_t from;
    uint64_t limit;      /* no record starts here or later */
    uint64_t bad_letter; /* the first byte to blame in a broken name; or 0 */
    uint64_t broken_name_end;
    uint64_t frame_end;     /* the bytes up to here are said to be one record; or 0 */
    uint64_t frame_payload; /* where that record's value starts; or 0 */
    bool is_frame_loose;    /* no record stands at its end, so it may have gained or lost bytes */
    bool any_dialect;       /* the header is lost */
};

struct found search_records(struct walk *walk, struct search search);

/* A record that lost bytes can stay well-formed by swallowing the start of the next. This gives
 * the start of records from `from` on that run past its `end`, or up to the last ending; or
 * NOWHERE. Behind a mend, which may be NOWHERE, running up to its end is enough. */
uint64_t search_inside(struct walk *walk, uint64_t from, uint64_t end, uint64_t mended_at);

/* The same for the record that the walk has just accepted. */
uint64_t search_swallowed(struct walk *walk);

#endif
