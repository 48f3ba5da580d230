/* The search for the cheapest path through a file's bytes. A format proposes the steps that may
 * start at each place; the search adds gaps between them, and hands back those of the best path.
 *
 * It looks only at windows around damage. A step's price is what it costs more than as many bytes
 * of usual records, so the sound stretches between the windows are free, and can be skipped. */
#ifndef REPAIR_SEARCH_PATH_H
#define REPAIR_SEARCH_PATH_H

#include "repair/plan/plan.h"

/* The state behind the last step. A format's own states are not negative. */
#define PATH_END (-1)

enum step_kind {
    STEP_RECORD,
    STEP_MENDED,  /* a record, with a change */
    STEP_FRAMING, /* a header or an ending, with a change if it is damaged */
    STEP_GAP      /* bytes that are none of those */
};

struct change {
    enum wording wording; /* NO_FIX if there is no change */
    enum code cause;      /* 0 for the wording's own */
    uint64_t at;
    uint64_t remove;
    struct patch insert;
};

struct step {
    enum step_kind kind;
    uint64_t from; /* the search sets it */
    uint64_t to;
    int state; /* behind it */
    cost price;
    /* How close the best story with another record here comes. The format sets that of the rivals
     * that it does not propose, and the search adds those that it has seen. */
    cost closeness;
    uint64_t
        cut_before; /* it may instead have lost its end to a record that starts before this; or 0 */
    bool leaps;     /* a record that passes a long value on the word of its length alone */
    bool meets_header;  /* it is an ending in front of a whole header, or a header that records call
                           for */
    bool runs_into_gap; /* its accident may go on behind it */
    struct change change;
};

static inline cost closeness_of(cost lead)
{
    return dearer(0, CLEAR_LEAD + 1 - lead);
}

/* Where a step is asked for. */
struct place_on_path {
    uint64_t at;
    int state;
    uint64_t gap_from; /* NOWHERE unless a gap ends here */
};

struct path;

struct path_rules {
    /* Offers each step that may start here. At the file's end, one of them leads to PATH_END. */
    void (*propose)(void *context, struct path *path, struct place_on_path place);
    /* Moves on by at least a byte, and at most to `limit`, to the next place at which a gap may
     * end. Returns the price of those bytes as part of a gap. */
    cost (*cross)(void *context, uint64_t *at, uint64_t limit);
    /* Passes sound records, and stops a little ahead of damage, or of `limit`. Returns where that
     * damage is. */
    uint64_t (*skip)(void *context, uint64_t *at, int state, uint64_t limit);
    /* Is given the steps of the best path, in their order. One gap may come in several pieces. */
    void (*accept)(void *context, const struct step *step);
    /* How seldom chance makes the bytes of a record read as the start of another. */
    cost coincidence;
    /* A gap of any length may be a single broken record. */
    bool has_long_records;
};

void path_offer(struct path *path, struct step step);

/* Searches the top of the plan from `start` to its end, and adds to the plan's cost. If its
 * `gap_from` is set, the path starts inside a gap. */
void path_search(dbmend_plan *plan, const struct path_rules *rules, void *context,
                 struct place_on_path start);

#endif
