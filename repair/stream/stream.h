/* The search through a format whose records follow one another. The format says what its records
 * hold, how one may be mended, and what stands around them. */
#ifndef REPAIR_STREAM_STREAM_H
#define REPAIR_STREAM_STREAM_H

#include "core/stream/probe.h"
#include "core/stream/skim.h"
#include "repair/search/path.h"
#include "repair/stream/record_model.h"

struct stream;
struct mender;

struct stream_rules {
    size_t contexts; /* of the model */
    content_fn *list_content;
    size_t ending_size; /* the zeros that end a file */
    /* False if no record may come in this state. */
    bool (*dialect_in)(int state, struct dialect *dialect);
    /* Sets the state behind a record, and adds to its price. May be NULL. */
    void (*follow_record)(struct step *step, struct bytes record);
    void (*propose_mends)(struct mender *mender);
    /* Offers headers and endings. False if no record may start here besides. */
    bool (*propose_framing)(struct stream *stream, struct place_on_path place);
    /* A quick test of the bytes inside a gap at which propose_framing has something to offer. */
    bool (*may_frame)(struct bytes glance);
    /* Adjusts the fix for a gap, which `next` follows. */
    void (*judge_gap)(struct stream *stream, const struct step *gap, const struct step *next,
                      struct fix *fix);
    /* Is told of each step but a gap. Returns true if it has written the fix itself. */
    bool (*write_step)(struct stream *stream, const struct step *step);
};

/* The records that have been accepted. A gap can still cast doubt on the last. */
struct accepted {
    uint64_t count;
    struct states changed; /* what the states are if a checksum proves all */
    dbmend_state last;
    uint64_t last_at; /* known only next to damage */
    bool is_last_open;
    bool follows_gap;
    uint64_t doubt_until; /* an offset */
    bool has_gap;
    struct step gap;
    int state;
};

struct stream {
    dbmend_plan *plan;
    const struct stream_rules *rules;
    void *format_data;
    uint64_t landmark; /* an offset at which propose_framing is always asked; or 0 */
    bool has_slipped;  /* bytes are known to have been dropped or added */

    uint64_t size;
    cost accident;
    struct decoder decoder;
    struct prober prober;
    struct skimmer skimmer;
    struct record_model model;
    struct path *path;
    uint8_t *scratch;
    size_t scratch_capacity;

    struct layer *layer;
    struct accepted accepted;
};

/* Adds a layer that leaves only well-formed records, and sets the plan's states. The caller sets
 * the members in front of `size`, and afterwards frees `accepted.changed`. */
void stream_search(struct stream *stream, struct place_on_path start);

struct bytes stream_peek(struct stream *stream, uint64_t offset, size_t count);

/* How many zeros stand at `offset`. */
uint64_t stream_zeros(struct stream *stream, uint64_t offset);

/* Whether the file's last bytes are the zeros with which the format ends one. */
bool stream_has_ending(struct stream *stream);

/* Whether a record starts at `offset`. */
bool stream_probe(struct stream *stream, uint64_t offset, const struct dialect *dialect,
                  struct cursor *cursor);

/* What the bytes of a gap cost. */
cost stream_gap_price(const struct stream *stream, uint64_t size);

/* A value that may hold anything is passed for free, and with it any damage that a wrong length
 * reaches over. So a long one, or that of a broken record, pays for its bytes, unless a record
 * follows or it holds a database.
 */
cost stream_price_of_leap(struct stream *stream, struct stretch payload,
                          const struct dialect *dialect);

/* A header or an ending at `at`, which should read `right`, and of which `there` bytes are left. */
struct step stream_framing(struct stream *stream, uint64_t at, size_t there, struct patch right,
                           enum wording wording);

/* For the rules of a path. */
void stream_accept(void *context, const struct step *step);

/* Takes records that the search has skipped. */
void stream_accept_sound(struct stream *stream, uint64_t count, uint64_t from);

/* Whether the content of the record that was accepted last ends in a byte that is unusual there,
 * with `closing` bytes of its layout behind it. */
bool stream_last_ends_oddly(struct stream *stream, size_t closing);

/* Calls the record that was accepted last doubtful. */
void stream_doubt_last(struct stream *stream);

#endif
