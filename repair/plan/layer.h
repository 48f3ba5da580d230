/* One step of a repair: edits to the source below it, which make a source in turn. */
#ifndef REPAIR_PLAN_LAYER_H
#define REPAIR_PLAN_LAYER_H

#include "core/fault.h"
#include "core/source.h"
#include "repair/plan/edit_log.h"

enum {
    MOST_LAYERS = 32,
    FIX_MESSAGE = 320,
    FIX_NUMBERS = 3,
    FIX_NAME = 64
};

struct fix {
    enum wording wording;
    enum code cause; /* 0 for the wording's own */
    uint64_t numbers[FIX_NUMBERS];
    bool is_guess;
    bool loses_data;
    bool is_within_record; /* the loss is, and the rest of that record is kept */
    bool ends_early;
    uint64_t offset;
    uint64_t set_aside; /* bytes */
    uint64_t lost;      /* records */
    uint64_t record;
    struct bytes name;
};

struct tally {
    uint64_t fixes;
    uint64_t lost;
    uint64_t set_aside;
    uint64_t bytes_lost;
    bool loses_data;
    bool has_guess;
    bool ends_early;
};

/* What later steps have found out about all the fixes of a layer. */
enum backing {
    AS_EACH_SAYS,
    CONTESTED,  /* another story comes close, so they are guesses */
    UNOPPOSED,  /* their rivals are ruled out, so none is a guess */
    CHECKSUMMED /* they are proven, and lose nothing */
};

struct layer {
    dbmend_source result;
    const dbmend_source *below;
    size_t depth;
    struct edit_log edits;
    struct spool fixes;
    struct tally tally;
    enum backing backing;
    bool is_conversion;
    bool only_reorders;
    size_t copy; /* the one whose bytes it lends, counted from 1; or 0 */
};

/* NULL, with the store's status set, if memory runs out. */
struct layer *layer_new(struct store *store, const dbmend_source *below, size_t depth);
void layer_free(struct layer *layer);

/* Starts a fix. The edits that follow are its own. */
void layer_fix(struct layer *layer, struct fix fix);

/* A fix as the caller gets it, with room for what that points to. */
struct told_fix {
    dbmend_fix fix;
    dbmend_value name;
    char name_text[FIX_NAME];
    char message[FIX_MESSAGE];
};

/* Reads back what layer_fix stored. */
void layer_read_fix(const struct layer *layer, struct spool_reader *reader, struct told_fix *told);

/* Whether a fix of this layer counts as a guess in the end. */
static inline bool layer_guesses(const struct layer *layer, bool is_guess)
{
    return layer->backing == AS_EACH_SAYS ? is_guess : layer->backing == CONTESTED;
}

static inline bool layer_is_sure(const struct layer *layer)
{
    return layer->backing == CHECKSUMMED
           || (!layer->tally.loses_data && !layer_guesses(layer, layer->tally.has_guess));
}

/* An edit may start no sooner than this. */
static inline uint64_t layer_frontier(const struct layer *layer)
{
    return layer->edits.end.input_end;
}

void layer_replace(struct layer *layer, uint64_t offset, uint64_t remove, struct bytes insert);
void layer_zero(struct layer *layer, uint64_t offset, uint64_t remove, uint64_t zeros);

/* Inserts `size` bytes from `from` of the source below, and then zeros. */
void layer_copy(struct layer *layer, uint64_t offset, uint64_t from, uint64_t size, uint64_t zeros);

/* Replaces the bytes in which `before` and `now`, of one size, differ. */
void layer_rewrite(struct layer *layer, uint64_t offset, struct bytes before, struct bytes now);

#endif
