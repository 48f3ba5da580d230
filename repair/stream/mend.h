/* Mends one record. The format proposes changes; those that the plain decoder accepts are priced,
 * and offered to the search. */
#ifndef REPAIR_STREAM_MEND_H
#define REPAIR_STREAM_MEND_H

#include "repair/stream/stream.h"

struct proposal {
    enum wording wording;
    size_t at; /* from the record's start */
    size_t remove;
    struct patch insert;
    cost closeness;      /* of a story in which the record's content is another */
    uint64_t slipped;    /* how many bytes a slip, if it may be one, has made unusual */
    cost lead_over_slip; /* if the record is a usual one */
};

/* How a record reads if bytes were dropped from what a length counts, or added to it. */
#define SLIP_FITS 0
#define SLIP_FITS_BY_CHANCE BITS(12)
#define SLIP_SHOWS IMPOSSIBLE

enum {
    MOST_PROPOSALS = 12
};

struct mender {
    struct stream *stream;
    struct place_on_path place;
    struct dialect dialect;
    const struct cursor *failure; /* its view is void */
    struct bytes view;            /* from the record's start */
    bool is_at_end;               /* the view reaches the end of the file */
    bool needs_more;
    size_t stale; /* bytes at the start of the view that the stream's scratch copy lacks */
    struct step steps[MOST_PROPOSALS];
    cost excesses[MOST_PROPOSALS];     /* the part of each price that is for an unusual record */
    uint64_t payloads[MOST_PROPOSALS]; /* where a value that may hold anything starts; or 0 */
    size_t count;
};

/* That of a rival which costs the same. */
#define TIE closeness_of(0)

static inline bool differ_in_one_byte(uint64_t a, uint64_t b)
{
    return a != b && (a ^ b) >> (__builtin_ctzll(a ^ b) & ~7) <= UINT8_MAX;
}

/* Keeps a step whose price says nothing of how usual its record is. */
void propose_step(struct mender *mender, struct step step);

/* Keeps the proposal if the record is well-formed with it. */
void propose_change(struct mender *mender, struct proposal proposal);

/* Proposes a new value for the length of `width` bytes at `at`. `slip` is one of the above. */
void propose_length(struct mender *mender, struct proposal proposal, size_t width, uint64_t value,
                    cost slip);

/* Unless it has a mend: proposes that the record takes up `size` bytes, of which `garbled` are
 * beyond mending. */
void propose_loss(struct mender *mender, uint64_t size, uint64_t garbled);

/* Says that the format has looked at the view up to `end`, or wanted to. */
void mender_looked(struct mender *mender, uint64_t end);

/* Returns where the longest ends; 0 if there is none. */
uint64_t offer_mends(struct stream *stream, struct place_on_path place,
                     const struct dialect *dialect, const struct cursor *failure);

#endif
