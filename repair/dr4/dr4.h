#ifndef REPAIR_DR4_DR4_H
#define REPAIR_DR4_DR4_H

#include "core/dr4/header.h"
#include "repair/stream/mend.h"

/* The states of the search. Those below are documents, by the number of their dialect. */
enum {
    DR4_IN_LOG = DR4_DIALECTS,
    DR4_BEHIND_MAGIC, /* in a log. A reader takes a magic with no row for the start of a header */
    DR4_BEHIND_DOCUMENT,
    DR4_BEFORE_HEADER
};

void dr4_propose_mends(struct mender *mender);

bool dr4_dialect_in(int state, struct dialect *dialect);
bool dr4_propose_framing(struct stream *stream, struct place_on_path place);
bool dr4_may_frame(struct bytes glance);

#endif
