/* Goes through a stretch of slots that may be damaged or out of line, and picks the sound ones. */
#ifndef REPAIR_CYDB_SAMPLE_H
#define REPAIR_CYDB_SAMPLE_H

#include "repair/cydb/cydb.h"

enum {
    /* The lines that are tried at one place, times the size of a slot. Wider slots are seldom
     * well-formed by chance. */
    COMPARED_BYTES = 2048
};

struct sample {
    const struct table *table;
    struct window *window;
    bool is_untidy; /* its writer leaves bytes in null fields or padding */
    /* Is given each sound slot, and whether the one before it is sound. It returns 0, or how many
     * bytes to skip since the slot is out of line. May be NULL. */
    size_t (*visit)(void *context, uint64_t at, bool follows_record);
    void *context;

    uint64_t sound;
    uint64_t in_line;       /* of those, how many lie whole slots behind the header */
    uint64_t like_the_last; /* of those, how many have values, in the fields of the one before */
    uint64_t skips;         /* short runs of empty slots between two of them */
    uint64_t gaps;
    uint64_t passed_over; /* bytes */
    cost misfit;          /* what the rest costs */
};

/* Adds about `size` bytes to the sample: the first that are not zeros between `from` and `limit`.
 */
void sample_slots(struct sample *sample, uint64_t from, uint64_t limit, uint64_t size);

static inline bool is_record_state(enum slot_state state, bool is_untidy)
{
    return state == SLOT_SOUND || (is_untidy && state == SLOT_STRAY);
}

/* A quick test that every record passes. */
static inline bool may_start_slot(const struct table *table, struct bytes bitmap)
{
    size_t last = (table->field_count - 1) / 8;

    return bitmap.size > last && !(bitmap.data[last] & cydb_spare_bits(table, last))
           && (last || bitmap.data[0]);
}

static inline bool holds_record(const struct table *table, struct bytes slot, bool is_untidy)
{
    return slot.size == table->record_size && may_start_slot(table, slot)
           && is_record_state(cydb_judge_slot(table, slot).state, is_untidy);
}

#endif
