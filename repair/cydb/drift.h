/* Counters and measurements go on from one slot to the next. That tells how many slots are missing
 * between two stretches, and where the newest record meets the oldest. */
#ifndef REPAIR_CYDB_DRIFT_H
#define REPAIR_CYDB_DRIFT_H

#include "repair/cydb/cydb.h"

/* Values that do not go on, for no reason that the table shows. */
#define UNEXPLAINED_BREAK BITS(12)

enum {
    MOST_DRIFTING_FIELDS = 16,
    SAMPLED_STEPS = 127,
    /* Slots on each side of a place that show the trend there. */
    TREND_SLOTS = 8
};

struct field_drift {
    size_t field;
    double values[SAMPLED_STEPS];
    double steps[SAMPLED_STEPS];
    size_t step_count; /* of all that were seen */
    double spread;     /* how far the values usually lie from their middle */
    double step;       /* the usual one from slot to slot */
    double noise;      /* how far a step usually lies from that */
};

struct drift {
    const struct table *table;
    struct field_drift fields[MOST_DRIFTING_FIELDS];
    size_t count;
};

void drift_open(struct drift *drift, const struct table *table);
void drift_learn(struct drift *drift, struct bytes slot, struct bytes before);

/* Ends the learning, and keeps only the fields that drift. */
void drift_settle(struct drift *drift);

/* Whether some field would leap where so many slots were missing. */
bool drift_would_show(const struct drift *drift, uint64_t slots);

/* How far the values of two neighbours lie apart, in their usual steps; 0 if that is nothing odd.
 */
double drift_leap(const struct drift *drift, struct slot_pair pair);

/* Whole slots in a row. */
struct slot_run {
    uint64_t offset;
    size_t count;
};

/* The trends of the fields on the two sides of a place. */
struct trends {
    struct trend {
        double change; /* between the middles of the two sides */
        double steps;  /* between those, if no slot were missing */
        double slope;
        double noise;
        double spread;
        bool is_exact;
    } fields[MOST_DRIFTING_FIELDS];
    size_t count;
};

void drift_measure(const struct drift *drift, struct window *window, struct slot_run before,
                   struct slot_run behind, struct trends *trends);

/* What it costs that so many slots lie between the two sides, less the cost of unrelated values.
 * `counter_break` is the price of an exact field that does not go on. */
cost trends_price(const struct trends *trends, int64_t between, cost counter_break);

/* Whether an exact field does not go on, with so many slots between. They may be negative. */
bool trends_break_counter(const struct trends *trends, int64_t between);

/* The number of slots between the two sides that the steadiest field suggests; or 0. */
int64_t trends_estimate(const struct trends *trends);

#endif
