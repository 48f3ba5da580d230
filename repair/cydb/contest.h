/* The descriptors, the file's size, the index and the slots all bear on the geometry. Each header
 * that they suggest is weighed by what it has to assume, and the lightest wins. */
#ifndef REPAIR_CYDB_CONTEST_H
#define REPAIR_CYDB_CONTEST_H

#include "repair/cydb/cydb.h"
#include "repair/cydb/descriptors.h"

enum {
    PER_CHANGE = 10,
    WRONG_FILE_SIZE = 10,
    WRONG_INDEX = 15,
    ALL_SLOTS_MALFORMED = 20,
    NO_FIT = 1000
};

enum dimension {
    HEADER_SIZE,
    FIELD_COUNT,
    BITMAP_SIZE,
    RECORD_SIZE,
    CAPACITY,
    DIMENSIONS
};

struct dimension_place {
    size_t at;
    size_t width;
    const char *name;
};

const struct dimension_place *place_of_dimension(size_t dimension);

struct candidate {
    uint64_t values[DIMENSIONS];
    struct descriptor_change change; /* of width 0 if there is none */
    int weight;
};

struct contest {
    dbmend_plan *plan;
    struct header_copy *header;
    struct candidate stored;
    struct candidate best;
    int runner_up;
    bool is_plausible; /* the stored header is sound, and has a usual record size */
    bool has_ring;
    bool has_damaged_slots;
};

static inline struct bytes bytes_of_header(const struct contest *contest)
{
    return (struct bytes){contest->header->data, contest->header->size};
}

static inline bool is_changed(const struct contest *contest, const struct candidate *candidate,
                              size_t dimension)
{
    return candidate->values[dimension] != contest->stored.values[dimension];
}

static inline uint64_t gap(uint64_t a, uint64_t b)
{
    return a < b ? b - a : a - b;
}

void write_dimensions(uint8_t *header, const struct candidate *candidate);

/* Enters the headers that keep the descriptors; with a fault, also those that change one. */
void enter_candidates(struct contest *contest, const struct fault *fault);

/* `table` is the sound header that the candidate gives. */
int weigh_candidate(const struct contest *contest, const struct candidate *candidate,
                    const struct table *table);

#endif
