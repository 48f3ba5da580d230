/* What the searches for repeats and for blocks share. duplicates.c has their order. */
#ifndef REPAIR_DUPLICATES_FINDER_H
#define REPAIR_DUPLICATES_FINDER_H

#include "repair/duplicates/duplicates.h"
#include "repair/duplicates/matches.h"

#define TELLING_LIKENESS BITS(64)

enum {
    /* Repeats up to this long are looked for one length at a time. */
    SHORT_REPEAT = LONGEST_NEEDLE,
    /* A shorter one may be no more than two records that are nearly equal. */
    TELLING_REPEAT = 64,
    SHORTEST_NEEDLE = 16,
    LONGEST_SEARCHED = 8192,
    LEAST_REACH = 256 << 10,
    /* How far chance may carry a match past the edge of a sector. */
    OVERHANG = 64
};

struct finder {
    dbmend_plan *plan;
    uint64_t reach; /* on each side of a needle */
    uint64_t size;
    const struct seams *seams;
    struct duplicates *duplicates;
};

static inline struct haystack haystack_of(const struct finder *finder)
{
    return (struct haystack){finder->plan, .reach = finder->reach};
}

/* Where values seldom change, a needle stands in many places; but a sector has come from few. */
static inline struct haystack sectors_of(const struct finder *finder)
{
    return (struct haystack){finder->plan, finder->reach, true};
}

static inline bool may_be_too_long(const struct finder *finder, uint64_t size)
{
    const struct seams *seams = finder->seams;

    return max_u64(seams->surplus[0], seams->surplus[1]) > size / 2 || seams->has_wrong_size;
}

/* That other bytes equal these by chance; at most TELLING_LIKENESS. Zeros are equal by nature, and
 * so are bytes that follow one another as they did before. */
cost price_of_likeness(dbmend_plan *plan, struct stretch first_copy);

/* How many seams touch the stretch. */
size_t seams_in(const struct finder *finder, struct stretch both);

/* Sets what follows from its place and size, and adds it unless it is known. */
void add_repeat(const struct finder *finder, struct repeat repeat);

/* Adds the repeat if the match runs up to its own copy, and what it repeats is nowhere else. */
bool add_exact_repeat(const struct finder *finder, struct match match);

/* Other damage in one of its copies parts a repeat into two matches. The first copy has `start`. */
void add_broken_repeat(const struct finder *finder, uint64_t start, struct match front,
                       struct match back);

/* Whether two short matches are the parts of a repeat that starts at `start`. */
bool add_up_to_repeat(const struct finder *finder, uint64_t start, struct match front,
                      struct match back);

/* Adds one copy of a repeat as a block. Returns what that story costs more, or IMPOSSIBLE. */
cost add_copy_as_block(const struct finder *finder, uint64_t start, uint64_t size,
                       uint64_t overhang);

/* Adds the bytes at `here` as a block, if they are whole sectors with a seam at an edge. */
void add_if_sectors(const struct finder *finder, struct match match);

void examine_last_sector(const struct finder *finder);

#endif
