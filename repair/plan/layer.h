/* One step of a repair: edits to the source below it, which make a source in turn. */
#ifndef REPAIR_PLAN_LAYER_H
#define REPAIR_PLAN_LAYER_H

#include "core/fault.h"
#include "core/source.h"
#include "repair/plan/edit_log.h"

enum {
    MOST_LAYERS = 16,
    FIX_MESSAGE = 200
};

struct fix {
    enum code code;
    dbmend_confidence confidence;
    bool loses_data;
    const char *caveat; /* static text that holds unless a checksum proves the fix; or NULL */
    uint64_t offset;
    uint64_t mended; /* records */
    uint64_t lost;   /* records */
    uint64_t set_aside;
    bool ends_early;
};

struct tally {
    uint64_t fixes;
    uint64_t mended;
    uint64_t lost;
    uint64_t set_aside;
    bool loses_data;
    bool has_guess;
    bool ends_early;
};

struct layer {
    dbmend_source result;
    const dbmend_source *below;
    size_t depth;
    struct edit_log edits;
    struct spool fixes;
    struct tally tally;
    bool is_proven;
};

/* NULL, with the store's status set, if memory runs out. */
struct layer *layer_new(struct store *store, const dbmend_source *below, size_t depth);
void layer_free(struct layer *layer);

/* Starts a fix. The edits that follow are its own. */
__attribute__((format(printf, 3, 4))) void layer_fix(struct layer *layer, struct fix fix,
                                                     const char *format, ...);

/* Reads back what layer_fix stored, the caveat included unless the layer is proven. */
dbmend_fix layer_read_fix(const struct layer *layer, struct spool_reader *reader,
                          char message[2 * FIX_MESSAGE]);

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
