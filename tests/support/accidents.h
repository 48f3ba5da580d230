/* One thing that happens to a file, in one place. */
#ifndef TESTS_SUPPORT_ACCIDENTS_H
#define TESTS_SUPPORT_ACCIDENTS_H

#include "tests/support/specimen.h"

/* From the mildest to the worst. */
enum harm {
    ADDS,     /* takes nothing away that the rest of the file cannot give back */
    ALTERS,   /* the same if it is the only accident, since a checksum may be needed */
    DESTROYS, /* the records that it overlaps need not come back */
    SLIPS     /* the same, and what follows it moves */
};

/* Replaces `remove` bytes at `at` of the specimen with `insert`. */
struct accident {
    const char *name; /* NULL if the specimen has no place for it */
    enum harm harm;
    size_t at;
    size_t remove;
    struct bytes insert;
    struct span source;  /* what `insert` is a copy of */
    bool joins;          /* `insert` is a database, whose records are due too */
    bool wipes_index;    /* of a CYDB table */
    bool wipes_header;   /* so a CYDB table needs a reference */
    bool is_always_seen; /* it is a case even if check finds no error */
};

static inline struct bytes after_accident(const struct specimen *specimen,
                                          const struct accident *accident)
{
    return spliced(specimen->file, accident->at, accident->remove, accident->insert);
}

typedef struct accident accident_fn(const struct specimen *specimen, struct dice *dice);

struct accident flip(const struct specimen *specimen, size_t at, unsigned bits);

/* Bytes that change in place. */
accident_fn structure_byte, header_byte, any_byte, two_bits, checksum_overwritten;
accident_fn noise, text_written, sector_zeroed, tail_zeroed, header_lost, block_misplaced;

/* Bytes that come or go. */
accident_fn bytes_inserted, bytes_dropped, dropped_near_end, sector_missing, cut, ending_cut;
accident_fn bytes_in_front, bytes_behind, stretch_repeated, copy_restarted, databases_joined;

/* CYDB's index. */
accident_fn index_value, index_behind, index_wiped, index_torn;

#endif
