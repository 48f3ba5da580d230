/* What the search for the slots' numbers shares with its prices. */
#ifndef REPAIR_CYDB_NUMBERER_H
#define REPAIR_CYDB_NUMBERER_H

#include "repair/cydb/fragments.h"
#include "repair/search/graph.h"

struct candidate {
    struct surroundings around;
    int64_t fixed_before; /* the slips since the last candidate that are not weighed */
    int64_t later;        /* the shortest slips behind it, but for the last site's */
};

struct numberer {
    struct body *body;
    const struct open_table *open;
    int64_t size; /* of a slot */
    uint64_t records_end;
    uint64_t runs_end; /* the same without lone slots behind a gap, which may be chance */
    struct candidate *candidates;
    size_t count;
    size_t capacity;
    struct graph graph;
    struct fragments fragments;
    struct trends trends;
    cost debt;                  /* of the story that is being followed */
    struct site_prices *prices; /* at the current site */
    cost least;                 /* of those that this numbering has tried */
    cost floor;                 /* the least at each site so far, added up */
};

static inline int64_t length_of(struct site site)
{
    return (int64_t)(site.end - site.start);
}

/* `shift` is how many bytes the slips in front have added. */
static inline int64_t position_at(const struct numberer *numberer, uint64_t offset, int64_t shift)
{
    return ((int64_t)(offset - numberer->open->table.header_size) - shift) / numberer->size;
}

/* Makes this candidate's site the one that is priced. */
void numberer_load(struct numberer *numberer, size_t number);

/* What it costs that the loaded site stands for so many slots; or IMPOSSIBLE. */
cost price_of_slots_at_site(struct numberer *numberer, const struct surroundings *around,
                            int64_t shift, int64_t slots);

/* What the last site costs if its `surplus` came or went somewhere else, and left no site; or
 * IMPOSSIBLE. `as_end` is its price with the surplus. */
cost price_with_hidden_slip(struct numberer *numberer, int64_t shift, int64_t surplus, cost as_end);

#endif
