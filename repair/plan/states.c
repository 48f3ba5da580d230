#include "repair/plan/states.h"

#include "repair/plan/stretches.h"

enum {
    /* Runs are mostly of like lengths, but if so many guesses have missed, halving is surer. */
    GUESSES = 3
};

void states_free(struct states *states)
{
    spool_free(&states->runs);
    *states = states_in(states->runs.store);
}

void states_replace(struct states *states, const struct states *fresh)
{
    states_free(states);
    *states = *fresh;
}

void states_append(struct states *states, dbmend_state state, uint64_t count)
{
    if (!count)
        return;
    if (states->last.end && states->last.state != state)
        spool_append(&states->runs, &states->last, sizeof states->last);
    states->last = (struct state_run){states->last.end + count, state};
    states->totals[state] += count;
}

/* How many of the page's runs end before the record. */
static size_t runs_before(const struct state_page *page, uint64_t record)
{
    size_t count = 0;

    while (count < page->count && page->runs[count].end <= record)
        count++;
    return count;
}

/* The first of a page of these runs, in whose middle the record would be if the runs were of one
 * length. */
static uint64_t guess_page(struct stretch runs, struct stretch records, uint64_t record)
{
    uint64_t count = size_of(runs);
    uint64_t before = (record - records.start) * count / size_of(records);

    return runs.start
           + min_u64(before - min_u64(before, PAGE_RUNS / 2), count - min_u64(count, PAGE_RUNS));
}

dbmend_status states_find_in(const struct states *states, struct state_page *page, uint64_t record,
                             struct state_run *run)
{
    uint64_t high = record < states->last.end ? states->runs.size / sizeof *run : 0;
    size_t before = runs_before(page, record);

    *run = record < states->last.end ? states->last : (struct state_run){0};
    if (before && before < page->count) {
        *run = page->runs[before];
        return DBMEND_OK;
    }

    struct stretch records = {0, states->last.end};

    for (uint64_t low = 0, tries = 0; low < high; tries++) {
        uint64_t first = tries < GUESSES ? guess_page((struct stretch){low, high}, records, record)
                                         : low + (high - low - min_u64(high - low, PAGE_RUNS)) / 2;

        page->count = (size_t)min_u64(PAGE_RUNS, high - first);

        dbmend_status status =
            spool_read(&states->runs, first * sizeof *run, page->runs, page->count * sizeof *run);

        if (status != DBMEND_OK) {
            page->count = 0;
            return status;
        }
        before = runs_before(page, record);
        if (before < page->count) {
            *run = page->runs[before];
            high = first + before;
            records.end = run->end;
        }
        if (before) {
            low = first + before;
            records.start = page->runs[before - 1].end;
        }
    }
    return DBMEND_OK;
}

dbmend_status states_find(const struct states *states, uint64_t record, struct state_run *run)
{
    struct state_page page;

    page.count = 0;
    return states_find_in(states, &page, record, run);
}

void states_copy(struct states *states, const struct states *from, uint64_t first, uint64_t count,
                 dbmend_state least)
{
    struct state_page page;

    page.count = 0;
    for (uint64_t end = first + count, next; first < end; first = next) {
        struct state_run run;

        store_fail(states->runs.store, states_find_in(from, &page, first, &run));
        next = run.end ? min_u64(run.end, end) : end;
        states_append(states, (dbmend_state)max_u64(run.state, least), next - first);
    }
}
