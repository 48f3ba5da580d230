/* Finds where else the top of a plan has some of its bytes. */
#ifndef REPAIR_DUPLICATES_MATCHES_H
#define REPAIR_DUPLICATES_MATCHES_H

#include "repair/plan/plan.h"

enum {
    NEEDLE = 64,
    LONGEST_NEEDLE = 512
};

/* The bytes at `here` equal those at `there`. */
struct match {
    uint64_t here;
    uint64_t there;
    uint64_t size;
};

struct haystack {
    dbmend_plan *plan;
    uint64_t reach;    /* on each side of a needle */
    bool is_by_sector; /* only places count that lie whole sectors from it */
};

static inline uint64_t distance_of(struct match match)
{
    return distance_u64(match.here, match.there);
}

/* All that the two places share, in front of them and behind. */
struct match match_between(dbmend_plan *plan, uint64_t here, uint64_t there);

/* Where else the needle's bytes stand, if they do just once; otherwise NOWHERE. */
uint64_t only_twin(struct haystack haystack, struct stretch needle);

/* The needle's one match of at least `shortest` bytes; none, of size 0, if there are several. */
struct match only_match(struct haystack haystack, struct stretch needle, uint64_t shortest);

#endif
