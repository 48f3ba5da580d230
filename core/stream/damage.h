/* What a walk does where it finds neither a record nor an ending. */
#ifndef CORE_STREAM_DAMAGE_H
#define CORE_STREAM_DAMAGE_H

#include "core/stream/search.h"

enum {
    /* The most of a record's name that a finding carries. */
    NAME_SHOWN = 64
};

/* Bytes that have to be passed over. The format may refine the fault before it is reported. */
struct damage {
    struct fault fault;
    struct found next;
    uint8_t name[NAME_SHOWN];
};

/* Finds how far the damage at the walk's position reaches, looking from `from` up to `limit`.
 * False if it was mended, or the pass is over: then there is nothing to report. */
bool walk_survey_damage(struct walk *walk, uint64_t from, uint64_t limit, struct damage *damage);

/* The damage runs to the end of the records: its cure must leave an ending of `size` zeros. */
void damage_takes_ending(struct damage *damage, size_t size);

/* Reports the damage, and goes on behind it. */
void walk_pass_damage(struct walk *walk, const struct damage *damage);

/* Finds the first record of a file without a header, and sets the walk's dialect. The fault's cure
 * lacks the new header. False if there is no record, which is reported. */
bool walk_find_first(struct walk *walk, size_t header_size, struct damage *damage);

#endif
