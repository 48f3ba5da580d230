/* Damages a specimen, repairs it, and holds the result against the original. */
#ifndef TESTS_SUPPORT_SCORE_H
#define TESTS_SUPPORT_SCORE_H

#include "tests/support/damage.h"
#include "tests/support/run.h"

struct trial {
    const char *name; /* "cdb-noise-17", which is all that it takes to make it again */
    struct specimen specimen;
    struct wreck wreck;
    struct job job;
};

/* The seed also picks the variant, and the size up to `most_records`. */
struct trial make_trial(enum family family, const struct damage_kind *kind, uint64_t seed,
                        size_t most_records);

struct score {
    size_t cases;  /* 0 where the damage left a valid file, which nothing can see */
    size_t spared; /* records that no hit overlaps */
    size_t back;   /* those of them that are in the result */
    /* Records that were never there, beyond one for each that was hit and may be kept as it is. */
    size_t invented;
    /* 1 if a proven fix did not give the original records; or if the verdict is "repaired" with a
     * spared record missing, or one invented. */
    size_t overclaimed;
    size_t broken; /* 1 if the repair broke one of the rules in rules.h, or gave up with a status */
};

struct score score_repair(const struct trial *trial, const struct repaired *repaired);
struct score score_trial(const struct trial *trial);
void add_score(struct score *total, struct score score);
bool is_flawless(struct score score);

#endif
