#include "cli/reports/assessment.h"

#include <stdlib.h>

#include "cli/formats/records.h"
#include "cli/text/value.h"

enum {
    /* Names take a slow pass over the result, which would dwarf the repair of a large one. */
    LARGEST_NAMED = 16 << 20
};

static bool list_states(struct assessment *assessment, const dbmend_plan *plan)
{
    for (uint64_t count = 1; count; assessment->records += count) {
        uint64_t start = assessment->records;
        dbmend_state state;

        if (dbmend_plan_state(plan, start, &state, &count) != DBMEND_OK)
            return false;

        struct stretch run = {.start = start, .end = start + count, .records = count, .places = 1};

        if (count && state != DBMEND_INTACT && !stretches_add(&assessment->by_state[state], &run))
            return false;
    }
    return true;
}

static bool list_gap(void *context, const dbmend_fix *fix)
{
    struct assessment *assessment = context;

    if (!fix->records_lost && !fix->bytes_lost)
        return true;

    struct stretch gap = {.start = fix->record,
                          .end = fix->record,
                          .records = fix->records_lost,
                          .places = 1,
                          .bytes = fix->bytes_lost,
                          .first_lost = shorten_name(fix->name)};

    return stretches_add(&assessment->by_state[DBMEND_LOST], &gap);
}

/* A header that gives the file's size shows how much a cut took. */
static bool list_cut(struct assessment *assessment, const dbmend_source *input)
{
    const dbmend_outcome *outcome = assessment->outcome;
    uint64_t whole = size_before_cut(outcome, input);
    struct stretch gap = {.start = assessment->records,
                          .end = assessment->records,
                          .places = 1,
                          .bytes = whole - outcome->input->size};

    assessment->is_end_unknown = !whole;
    return whole <= outcome->input->size || outcome->verdict != DBMEND_SALVAGED
           || stretches_add(&assessment->by_state[DBMEND_LOST], &gap);
}

struct wanted_name {
    uint64_t position;
    struct short_name *name;
};

struct naming {
    const char *key;
    struct wanted_name *next, *end;
    uint64_t position;
    struct short_name name;
};

static bool take_name(void *context, const dbmend_value *value)
{
    struct naming *naming = context;

    if (!has_key(value, naming->key))
        return true;
    naming->name = shorten_name(value);
    return false;
}

static bool name_record(void *context, const dbmend_record *record)
{
    struct naming *naming = context;

    if (record->is_header)
        return true;
    if (naming->next->position == naming->position)
        (void)dbmend_record_walk(record, take_name, naming);
    for (; naming->next < naming->end && naming->next->position == naming->position; naming->next++)
        *naming->next->name = naming->name;
    naming->position++;
    return naming->next < naming->end;
}

static int by_position(const void *a, const void *b)
{
    uint64_t left = ((const struct wanted_name *)a)->position;
    uint64_t right = ((const struct wanted_name *)b)->position;

    return (left > right) - (left < right);
}

static bool name_stretches(struct assessment *assessment)
{
    size_t count = 0;

    for (size_t state = 0; state < STATES; state++)
        count += 2 * assessment->by_state[state].count;
    if (!count || !assessment->header.schema->name_key
        || dbmend_source_size(assessment->outcome->result) > LARGEST_NAMED)
        return true;

    struct wanted_name *wanted = malloc(count * sizeof *wanted);
    struct naming naming = {
        .key = assessment->header.schema->name_key, .next = wanted, .end = wanted};

    if (!wanted)
        return false;
    for (size_t state = 0; state < STATES; state++) {
        const struct stretch_list *list = &assessment->by_state[state];
        bool is_gap = state == DBMEND_LOST;

        /* In front of a gap at the start, the position wraps to one that no record has. */
        for (size_t i = 0; i < list->count; i++) {
            struct stretch *stretch = &list->items[i];

            *naming.end++ = (struct wanted_name){stretch->start - is_gap, &stretch->first};
            *naming.end++ = (struct wanted_name){stretch->end - !is_gap, &stretch->last};
        }
    }
    qsort(wanted, count, sizeof *wanted, by_position);

    dbmend_status status =
        read_records(assessment->outcome->result, assessment->header.format, name_record, &naming);

    free(wanted);
    return status == DBMEND_OK;
}

bool assess(struct assessment *assessment, const dbmend_plan *plan, const dbmend_source *input)
{
    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);

    *assessment = (struct assessment){.outcome = outcome};
    if (header_read(&assessment->header, outcome->result, outcome->format) != DBMEND_OK
        || !list_states(assessment, plan))
        return false;
    assessment->has_gaps = !assessment->header.has_ring;
    if (assessment->has_gaps && dbmend_plan_walk(plan, list_gap, NULL, assessment) != DBMEND_OK)
        return false;
    if (has_open_end(outcome) && !list_cut(assessment, input))
        return false;
    for (size_t state = 0; state < STATES; state++)
        stretches_settle(&assessment->by_state[state], MOST_STRETCHES);
    return name_stretches(assessment);
}

void assessment_free(struct assessment *assessment)
{
    header_free(&assessment->header);
    for (size_t state = 0; state < STATES; state++)
        free(assessment->by_state[state].items);
}
