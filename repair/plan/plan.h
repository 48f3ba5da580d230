/* A repair in the making: a stack of layers on the input. */
#ifndef REPAIR_PLAN_PLAN_H
#define REPAIR_PLAN_PLAN_H

#include "core/decoder.h"
#include "repair/plan/layer.h"

struct dbmend_plan {
    dbmend_options options; /* without callbacks, and with the format settled */
    struct store store;     /* its status is that of the repair */
    const dbmend_source *input;
    struct summary input_summary;
    struct layer *layers[MOST_LAYERS];
    size_t depth;
    struct summary top_summary;
    bool is_top_checked;
    struct edit_log edits; /* all layers as one, against the input */
    dbmend_outcome outcome;
};

static inline bool plan_running(const dbmend_plan *plan)
{
    return plan->store.status == DBMEND_OK && !plan->outcome.failure;
}

/* No valid result can be made. `why` is static. */
void plan_give_up(dbmend_plan *plan, const char *why);

/* The input, as the layers so far leave it. */
const dbmend_source *plan_top(const dbmend_plan *plan);

/* What a check of the top finds. It is run only when the top has changed. */
const struct summary *plan_check(dbmend_plan *plan);

/* Reads from the top. After a failure, the buffer holds zeros. */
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

#endif
