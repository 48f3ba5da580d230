#include "repair/plan/states.h"

void states_free(struct states *states)
{
    spool_free(&states->runs);
    spool_free(&states->page_ends);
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
    if (states->last.end && states->last.state != state) {
        spool_append(&states->runs, &states->last, sizeof states->last);
        if (states->runs.size % (PAGE_RUNS * sizeof states->last) == 0)
            spool_append(&states->page_ends, &states->last.end, sizeof states->last.end);
    }
    states->last = (struct state_run){states->last.end + count, state};
    states->totals[state] += count;
}

static dbmend_status read_page(const struct states *states, uint64_t record,
                               struct state_page *page)
{
    uint64_t low = 0;

    page->start = page->count = 0;
    for (uint64_t high = states->page_ends.size / sizeof record; low < high;) {
        uint64_t middle = low + (high - low) / 2;
        uint64_t end;
        dbmend_status status =
            spool_read(&states->page_ends, middle * sizeof end, &end, sizeof end);

        if (status != DBMEND_OK)
            return status;
        if (end > record) {
            high = middle;
        } else {
            low = middle + 1;
            page->start = end;
        }
    }

    uint64_t at = low * sizeof page->runs;
    size_t size = (size_t)min_u64(sizeof page->runs, states->runs.size - at);
    dbmend_status status = spool_read(&states->runs, at, page->runs, size);

    page->count = status == DBMEND_OK ? size / sizeof *page->runs : 0;
    return status;
}

dbmend_status states_find_in(const struct states *states, struct state_page *page, uint64_t record,
                             struct state_run *run)
{
    dbmend_status status = DBMEND_OK;

    *run = record < states->last.end ? states->last : (struct state_run){0};
    if (record >= states->last.end)
        return status;
    if (!page->count || record < page->start || record >= page->runs[page->count - 1].end)
        status = read_page(states, record, page);
    for (size_t i = 0; i < page->count; i++)
        if (page->runs[i].end > record) {
            *run = page->runs[i];
            break;
        }
    return status;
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
