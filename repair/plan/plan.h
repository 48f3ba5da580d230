/* A repair in the making: a stack of layers on the input, and the story that they tell. */
#ifndef REPAIR_PLAN_PLAN_H
#define REPAIR_PLAN_PLAN_H

#include "core/decoder.h"
#include "repair/plan/states.h"
#include "repair/plan/stretches.h"
#include "repair/search/cost.h"

#define BEYOND_REPAIR "the damage is beyond what the file's bytes can tell"
#define ENDS_IN_HEADER "the file ends inside its header; restore it from a copy"
#define NO_RECORD_SURVIVES "no record survives; restore the file from a copy"

enum {
    MOST_SUSPECTS = 8,
    MOST_SEAMS = 32
};

/* Where the records of a body did not join up, and so a stretch may be there twice. */
struct seams {
    struct stretch first[MOST_SEAMS];
    uint64_t count;  /* of all */
    uint64_t places; /* the same if those that touch, and so may be one accident, count once */
    uint64_t bytes;  /* with those that an early ending forgoes */
    uint64_t last_end;
    /* Bytes more than the header declares; and those of them that the seams do not account for. */
    uint64_t surplus[2];
    bool has_slip;       /* in a table */
    bool has_wrong_size; /* in a format where a repeat may leave no seam */
};

struct dbmend_plan {
    dbmend_options options; /* without callbacks */
    struct store store;     /* its status is that of the repair */
    const dbmend_source *input;
    struct summary input_summary;
    struct layer *layers[MOST_LAYERS];
    size_t depth;
    struct summary top_summary;
    bool is_top_checked;

    cost price;       /* of the story so far */
    cost price_limit; /* beyond which it has lost to another */
    bool is_too_large;
    struct states states; /* of the top's records */
    struct seams seams;
    /* Bytes of the top that are known not to be its own, whatever they hold. */
    struct stretch_set holes;
    /* Bytes of the top that may not be its own. An empty one is a place at which bytes from
     * different places may meet unseen. */
    struct stretch suspects[MOST_SUSPECTS];
    size_t suspect_count;
    /* Bytes that the top has since gained in front, or lost. The seams, holes and suspects leave
     * them out. */
    int64_t prefix;

    const dbmend_range *unread; /* of the input */
    size_t unread_count;
    struct lender *lenders;
    size_t lender_count;
    uint64_t largest_copy;
    uint64_t records_regained; /* that one fix has lost, and a later one borrowed */

    struct edit_log edits; /* all layers as one, against the input */
    dbmend_outcome outcome;
};

static inline bool plan_running(const dbmend_plan *plan)
{
    return plan->store.status == DBMEND_OK && !plan->outcome.failure && !plan->is_too_large
           && plan->price <= plan->price_limit;
}

/* No valid result can be made. `why` is static. */
void plan_give_up(dbmend_plan *plan, const char *why);

/* The input, as the layers so far leave it. */
const dbmend_source *plan_top(const dbmend_plan *plan);

/* What a check of the top finds. It is run only when the top has changed. */
const struct summary *plan_check(dbmend_plan *plan);

/* Reads from the top. Past its end, and after a failure, the buffer holds zeros. */
void plan_read(dbmend_plan *plan, uint64_t offset, void *buffer, size_t size);

/* A window on the top. Closing it passes its failure on to the plan. */
void plan_open_window(const dbmend_plan *plan, struct window *window);
void plan_close_window(dbmend_plan *plan, struct window *window);

/* A layer on the top, to be filled and then pushed; NULL if the plan has stopped. */
struct layer *plan_begin(dbmend_plan *plan);

/* Takes the layer, which may be NULL. False if it had no fix, and so was freed. */
bool plan_push(dbmend_plan *plan, struct layer *layer);

/* Gives the top layer back to the caller. */
struct layer *plan_pop(dbmend_plan *plan);

/* Drops the layers above `depth`. */
void plan_unwind(dbmend_plan *plan, size_t depth);

/* A checksum has confirmed everything so far. */
void plan_prove(dbmend_plan *plan);

/* None of the top's records can be trusted. */
void plan_doubt_all(dbmend_plan *plan);

void plan_note_seam(dbmend_plan *plan, uint64_t start, uint64_t end);

/* What the top still has of the bytes that were never read. Free them. */
struct stretch_set plan_unread(dbmend_plan *plan);

/* The first hole that ends behind `at`; an empty one at the top's end if there is none. */
struct stretch plan_hole_ahead(const dbmend_plan *plan, uint64_t at);

void plan_suspect(dbmend_plan *plan, uint64_t start, uint64_t end);

/* How far a record from `at` can reach before it is suspect; at most to the top's end. */
uint64_t plan_suspect_ahead(const dbmend_plan *plan, uint64_t at);

#endif
