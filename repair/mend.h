/* Mends one record of a stream format. The format proposes changes; the plain decoder and the
 * bytes that follow decide between them. */
#ifndef REPAIR_MEND_H
#define REPAIR_MEND_H

#include "core/stream/walk.h"

struct proposal {
    enum code code;
    const char *action; /* static: "restored the ETX" */
    size_t at;          /* from the record's start */
    size_t remove;
    struct patch insert;
    const char *doubt;  /* static: what else would explain the bytes; or NULL */
    bool stands_alone;  /* it is right whatever follows the record */
    size_t record_size; /* in the input; set once the decoder has accepted it */
};

enum {
    MOST_PROPOSALS = 8
};

struct mender {
    struct walk *walk;
    struct bytes view; /* from the record's start */
    bool is_at_end;    /* the view reaches the end of the file */
    bool needs_more;
    uint8_t *scratch;
    struct proposal accepted[MOST_PROPOSALS];
    size_t count;
};

static inline bool differ_in_one_byte(uint64_t a, uint64_t b)
{
    return a != b && (a ^ b) >> (__builtin_ctzll(a ^ b) & ~7) <= UINT8_MAX;
}

typedef void propose_fn(struct mender *mender);

/* Keeps the proposal if the record is well-formed with it. */
void propose(struct mender *mender, struct proposal proposal);

/* Proposes a new value for the length of `width` bytes at `at`. `counts_text` says that bytes
 * dropped from what it counts, or added to it, would look the same. */
void propose_length(struct mender *mender, struct proposal proposal, size_t width, uint64_t value,
                    bool counts_text);

/* Says that the format has looked at the view up to `end`, or wanted to. */
void mender_looked(struct mender *mender, uint64_t end);

/* The best proposal for the record at the walk's position. False if there is none. */
bool find_mend(struct walk *walk, propose_fn *propose_all, struct proposal *best);

#endif
