/* Finds the change that makes the stored checksum right. A CRC is linear, so its syndrome, wound
 * back to some offset, is the very error that would have to lie there. */
#ifndef REPAIR_NABLADB_LOCATE_H
#define REPAIR_NABLADB_LOCATE_H

#include "repair/nabladb/nabladb.h"

struct locator {
    dbmend_plan *plan;
    uint64_t tried; /* candidates so far: each could have matched by chance */
    /* Where the entries themselves show damage; empty if they do not. */
    uint64_t zone_start;
    uint64_t zone_end;
    /* Once it has found the change. */
    bool is_proof;
    uint64_t changed[2]; /* offsets, which may be the same */
};

/* Each pushes a layer that leaves no error, and returns true; or leaves the plan as it is. */
bool locate_changed_byte(struct locator *locator, uint32_t syndrome);
bool locate_two_bits(struct locator *locator, uint32_t syndrome);

/* `data_end` is where the entries were seen to end. */
bool locate_slipped_bytes(struct locator *locator, uint64_t data_end);

#endif
