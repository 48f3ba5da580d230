#include "repair/cydb/drift.h"

#include <stdlib.h>

#include "core/emitter.h"

/* A field drifts if its values lie so many steps from their mean. */
#define LEAST_DRIFT 4.0
/* So many steps are no step. */
#define LEAP 8.0
/* A field is exact where its noise is so many times less than usual. */
#define EXACT 8.0
#define HUGE_VALUE 1e100
#define HUGE_RATIO 1e9
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

static double magnitude(double value)
{
    return value < 0 ? -value : value;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

/* The logarithm of a ratio, as far as that is above 1. */
static cost bits_in(double ratio)
{
    return ratio > 1 ? cost_of_choice((uint64_t)(256 * (ratio < HUGE_RATIO ? ratio : HUGE_RATIO)))
                           - BITS(8)
                     : 0;
}

/* False for a null, and for what is no number to calculate with. */
static bool read_number(const struct drift *drift, struct bytes slot, size_t field, double *number)
{
    const struct value_type *type = drift->table->fields[field].type;
    struct bytes stored = cydb_value_bytes(drift->table, slot, field);

    if (!cydb_has_value(slot, field) || stored.size < type->size)
        return false;

    dbmend_value value = value_of(type, stored, NULL);

    *number = value.kind == DBMEND_INT    ? (double)value.as.integer
              : value.kind == DBMEND_UINT ? (double)value.as.natural
                                          : value.as.real;
    return magnitude(*number) < HUGE_VALUE;
}

/* Small counters wrap around, so of the integers with the same bytes this takes the nearest. */
static double unwrapped(const struct drift *drift, size_t field, double value, double near)
{
    const struct value_type *type = drift->table->fields[field].type;
    double range =
        type->shape == SHAPE_REAL || type->size > 4 ? 0 : (double)(UINT64_C(1) << 8 * type->size);

    return value - near > range / 2   ? value - range
           : near - value > range / 2 ? value + range
                                      : value;
}

static bool read_step(const struct drift *drift, struct bytes slot, struct bytes before,
                      size_t field, double *step)
{
    double value;
    double last;

    if (!read_number(drift, slot, field, &value) || !read_number(drift, before, field, &last))
        return false;
    *step = unwrapped(drift, field, value, last) - last;
    return true;
}

void drift_open(struct drift *drift, const struct table *table)
{
    *drift = (struct drift){.table = table};
    for (size_t i = 0; i < table->field_count && drift->count < MOST_DRIFTING_FIELDS; i++)
        if (table->fields[i].type->shape > SHAPE_BOOL)
            drift->fields[drift->count++].field = i;
}

/* Where the sample keeps the step that has so many before it, so that each has the same chance. */
static size_t place_in_sample(size_t seen)
{
    return seen < SAMPLED_STEPS ? seen : (size_t)((seen * GOLDEN_RATIO >> 32) % (seen + 1));
}

void drift_learn(struct drift *drift, struct bytes slot, struct bytes before)
{
    for (struct field_drift *one = drift->fields; one < drift->fields + drift->count; one++) {
        size_t place = place_in_sample(one->step_count);
        double step;

        if (!read_step(drift, slot, before, one->field, &step))
            continue;
        one->step_count++;
        if (place < SAMPLED_STEPS) {
            (void)read_number(drift, slot, one->field, &one->values[place]);
            one->steps[place] = step;
        }
    }
}

static int by_size(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;

    return (a > b) - (a < b);
}

/* Sorts them. It goes by quantiles, since they may hold the very leaps that are looked for. */
static double spread_of(double *numbers, size_t count)
{
    qsort(numbers, count, sizeof *numbers, by_size);
    return (numbers[count - 1 - count / 16] - numbers[count / 16]) / 4;
}

void drift_settle(struct drift *drift)
{
    size_t kept = 0;

    for (struct field_drift *one = drift->fields; one < drift->fields + drift->count; one++) {
        size_t count = (size_t)min_u64(one->step_count, SAMPLED_STEPS);

        if (count < TREND_SLOTS)
            continue;
        one->spread = spread_of(one->values, count);
        one->noise = spread_of(one->steps, count);
        one->step = one->steps[count / 2];
        one->noise = larger(one->noise, magnitude(one->step) / (2 * LEAP));
        if (one->noise > 0 && one->spread > LEAST_DRIFT * one->noise)
            drift->fields[kept++] = *one;
    }
    drift->count = kept;
}

bool drift_would_show(const struct drift *drift, uint64_t slots)
{
    for (const struct field_drift *one = drift->fields; one < drift->fields + drift->count; one++)
        if (magnitude(one->step) * (double)slots > LEAP * one->noise)
            return true;
    return false;
}

double drift_leap(const struct drift *drift, struct slot_pair pair)
{
    double leap = 0;
    double step;

    for (const struct field_drift *one = drift->fields; one < drift->fields + drift->count; one++)
        if (read_step(drift, pair.slot, pair.before, one->field, &step))
            leap = larger(leap, magnitude(step - one->step) / one->noise);
    return leap > LEAP ? leap : 0;
}

/* A straight line through one field of a run of slots. */
struct line {
    size_t points;
    double middle; /* in slots from the first */
    double level;  /* there */
    double slope;
    double noise;
};

static struct line fit_line(const struct drift *drift, struct window *window, struct slot_run run,
                            size_t field)
{
    size_t size = drift->table->record_size;
    struct line line = {0};
    double xs[TREND_SLOTS];
    double ys[TREND_SLOTS];
    double moment = 0;

    for (size_t i = 0; i < run.count; i++)
        if (read_number(drift, cydb_bytes_at(window, run.offset + i * size, size), field,
                        &ys[line.points]))
            xs[line.points++] = (double)i;
    for (size_t i = 1; i < line.points; i++)
        ys[i] = unwrapped(drift, field, ys[i], ys[i - 1]);
    for (size_t i = 0; i < line.points; i++) {
        line.middle += xs[i] / (double)line.points;
        line.level += ys[i] / (double)line.points;
    }
    for (size_t i = 0; i < line.points; i++) {
        line.slope += (xs[i] - line.middle) * (ys[i] - line.level);
        moment += (xs[i] - line.middle) * (xs[i] - line.middle);
    }
    line.slope = moment > 0 ? line.slope / moment : 0;
    for (size_t i = 0; i < line.points; i++)
        line.noise += magnitude(ys[i] - line.level - line.slope * (xs[i] - line.middle));
    return line;
}

void drift_measure(const struct drift *drift, struct window *window, struct slot_run before,
                   struct slot_run behind, struct trends *trends)
{
    trends->count = 0;
    for (const struct field_drift *one = drift->fields; one < drift->fields + drift->count; one++) {
        struct line left = fit_line(drift, window, before, one->field);
        struct line right = left.points ? fit_line(drift, window, behind, one->field) : left;
        /* Each line has used up two of its points. */
        size_t spare = left.points + right.points - (size_t)min_u64(left.points, 2)
                       - (size_t)min_u64(right.points, 2);

        if (!right.points || spare < 3)
            continue;

        bool is_left_longer = left.points > right.points;
        double slope = min_u64(left.points, right.points) > 3 ? (left.slope + right.slope) / 2
                       : is_left_longer                       ? left.slope
                                                              : right.slope;
        double noise = (left.noise + right.noise) / (double)spare;
        /* A counter. */
        bool is_exact = spare >= TREND_SLOTS && slope != 0 && noise < one->noise / EXACT;

        trends->fields[trends->count++] = (struct trend){
            .is_exact = is_exact,
            .change = unwrapped(drift, one->field, right.level, left.level) - left.level,
            .steps = (double)before.count - left.middle + right.middle,
            .slope = slope,
            .noise = larger(noise, one->noise / (is_exact ? EXACT : 2)),
            .spread = one->spread};
    }
}

/* The slope is uncertain too, and its error grows with the distance. */
static double error_of(const struct trend *trend, int64_t between)
{
    return trend->noise * (0.5 + magnitude(trend->steps + (double)between) / TREND_SLOTS);
}

/* In errors. */
static double miss_of(const struct trend *trend, int64_t between)
{
    return magnitude(trend->change - trend->slope * (trend->steps + (double)between))
           / error_of(trend, between);
}

static bool is_broken_counter(const struct trend *trend, double miss)
{
    return trend->is_exact && miss > LEAP;
}

bool trends_break_counter(const struct trends *trends, int64_t between)
{
    for (const struct trend *one = trends->fields; one < trends->fields + trends->count; one++)
        if (is_broken_counter(one, miss_of(one, between)))
            return true;
    return false;
}

cost trends_price(const struct trends *trends, int64_t between, cost counter_break)
{
    cost total = 0;
    cost broken = 0;

    for (const struct trend *one = trends->fields; one < trends->fields + trends->count; one++) {
        double miss = miss_of(one, between);

        if (is_broken_counter(one, miss))
            broken = counter_break;
        else
            total += cheaper(3 * bits_in(1 + miss * miss / 4)
                                 - bits_in(one->spread / error_of(one, between)),
                             UNEXPLAINED_BREAK / 2);
    }
    return cheaper(total, UNEXPLAINED_BREAK) + broken;
}

int64_t trends_estimate(const struct trends *trends)
{
    double steadiest = 1;
    double between = 0;

    for (const struct trend *one = trends->fields; one < trends->fields + trends->count; one++)
        if (magnitude(one->slope) > steadiest * one->noise) {
            steadiest = magnitude(one->slope) / one->noise;
            between = one->change / one->slope - one->steps;
        }
    return between > 0 && between < UINT32_MAX ? (int64_t)(between + 0.5) : 0;
}
