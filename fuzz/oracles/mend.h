/* Repairs a file, and requires all that a plan promises by itself: its edits are inside the input,
 * do not overlap and give its result, and its verdict follows from its fixes and from the states of
 * its records. */
#ifndef FUZZ_ORACLES_MEND_H
#define FUZZ_ORACLES_MEND_H

#include <dbmend/repair.h>

#include "fuzz/oracles/observe.h"

struct mending {
    dbmend_status status;
    dbmend_outcome outcome; /* without its input and result */
    dbmend_report input;    /* without its dialect */
    struct bytes result;    /* empty unless there is one */
    uint8_t *states;        /* a dbmend_state for each record of the result */
    size_t state_count;
    uint64_t fixes; /* a hash */
    uint64_t bytes_edited;
    dbmend_confidence least_confidence;
};

/* `source` holds `input`. Every failure of the library is left to the caller. */
struct mending mend(const dbmend_source *source, struct bytes input, const dbmend_options *options);
struct mending mend_bytes(struct bytes input, const dbmend_options *options);
void mending_free(struct mending *mending);

static inline bool has_result(const struct mending *mending)
{
    return mending->status == DBMEND_OK && mending->outcome.verdict != DBMEND_FAILED;
}

/* Requires that the result passes check, and that a second repair leaves it alone. */
void require_sound_result(const struct mending *mending, dbmend_options options);

void require_same_mending(const struct mending *a, const struct mending *b);

/* Lends a reference that lasts until the next call: a table of its own, or a part of `input`. */
void use_reference(dbmend_options *options, struct bytes input, struct dice *dice);

/* Lends copies that last until the next call: `input` or its repair, with a few edits. */
void use_copies(dbmend_options *options, struct bytes input, struct dice *dice);

/* Makes plans spill almost at once, into memory that the next plan reuses. */
void use_scratch(dbmend_options *options, struct dice *dice);

#endif
