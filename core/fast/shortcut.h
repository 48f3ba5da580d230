/* Lets a walk jump over regular records.
 *
 * A jump starts at a record that the plain decoder has just accepted, and lands on one that it will
 * read next. So whatever the decoder remembers of a record's neighbour stays right. */
#ifndef CORE_FAST_SHORTCUT_H
#define CORE_FAST_SHORTCUT_H

#include "core/fast/spans.h"

struct walk;

struct shortcut {
    /* Skims that fail at once cost more than they save, so each is followed by a longer pause. */
    unsigned pause;
    unsigned last_pause;
    struct skimmer skimmer;
    struct batch batch;
};

/* Call it after each record that the walk accepts. */
void take_shortcut(struct walk *walk);

#endif
