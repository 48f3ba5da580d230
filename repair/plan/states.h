/* How far each record can be trusted, as runs of records in one state. */
#ifndef REPAIR_PLAN_STATES_H
#define REPAIR_PLAN_STATES_H

#include <dbmend/repair.h>

#include "repair/plan/spool.h"

enum {
    STATE_COUNT = DBMEND_BORROWED + 1,
    PAGE_RUNS = 64
};

/* It starts where the run before it ends. */
struct state_run {
    uint64_t end;
    uint64_t state;
};

struct states {
    struct spool runs;      /* all but the last */
    struct spool page_ends; /* of each full page of those; few enough to stay in memory */
    struct state_run last;  /* its end is the number of records */
    uint64_t totals[STATE_COUNT];
};

static inline struct states states_in(struct store *store)
{
    return (struct states){.runs = {.store = store}, .page_ends = {.store = store}};
}

/* Leaves them empty. */
void states_free(struct states *states);

/* Frees `states`, and moves `fresh` into their place. */
void states_replace(struct states *states, const struct states *fresh);

void states_append(struct states *states, dbmend_state state, uint64_t count);

/* Appends the states of `count` records of `from`, each raised to at least `least`. Records past
 * the end of `from` count as intact. */
void states_copy(struct states *states, const struct states *from, uint64_t first, uint64_t count,
                 dbmend_state least);

/* The run that holds `record`; past the last record, an intact one that ends at 0. */
dbmend_status states_find(const struct states *states, uint64_t record, struct state_run *run);

/* The runs that were read last. They may lie in scratch space, where each read is slow. */
struct state_page {
    size_t count;
    uint64_t start; /* the first record of those */
    struct state_run runs[PAGE_RUNS];
};

/* The same, for many records that lie near one another. The page starts with a count of 0. */
dbmend_status states_find_in(const struct states *states, struct state_page *page, uint64_t record,
                             struct state_run *run);

#endif
