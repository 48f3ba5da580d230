/* Follows the real reader's look-up by name. That counts the bytes that it has passed, gives up at
 * the data size, and counts the lengths of each next item in place of the current one's. */
#ifndef CORE_NABLADB_LOOK_UP_H
#define CORE_NABLADB_LOOK_UP_H

#include "core/fault.h"

struct look_up {
    uint64_t data_size;
    uint64_t counted;
    unsigned lengths_due; /* how many of the next entry's two are added to that */
    bool has_given_up;
    struct fault fault; /* at the first entry that it does not reach */
    uint8_t name[UINT8_MAX];
};

/* Is given each entry in turn, with its offset and number. The context is a struct look_up. */
void nabladb_follow_look_up(void *context, struct bytes entry, uint64_t offset, uint64_t number);

/* What the look-up counts for this entry, but for what it takes from the next. */
uint64_t nabladb_counted_size(struct bytes entry);

#endif
