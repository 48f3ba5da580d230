/* A stable sort by length, with one pass over the runs of entries for each length that occurs. */
#include "core/cdb/layout.h"
#include "repair/cdb/cdb.h"

/* Entries next to each other whose commands have one length. */
struct run {
    uint64_t offset;
    uint64_t size;
    uint64_t first_entry;
    uint64_t entries;
    uint64_t command_length;
    bool follows_longer;
};

struct sorter {
    struct spool runs;
    struct run open;
    bool occurs[CDB_LONGEST_COMMAND + 1];
    uint64_t misplaced;
    uint64_t first_offset;
};

static void close_run(struct sorter *sorter)
{
    const struct run *run = &sorter->open;
    uint64_t numbers[] = {run->command_length, run->size, run->entries, run->follows_longer};

    if (run->size)
        spool_append_numbers(&sorter->runs, numbers, COUNT_OF(numbers));
}

static bool note_header(void *context, const dbmend_record *header)
{
    *(uint64_t *)context = header->length;
    return false;
}

static bool add_entry(void *context, struct bytes entry, const struct dialect *dialect)
{
    struct sorter *sorter = context;
    uint64_t length = entry.data[0];

    (void)dialect;
    if (length != sorter->open.command_length) {
        close_run(sorter);
        sorter->open = (struct run){.command_length = length,
                                    .follows_longer = length < sorter->open.command_length};
        sorter->misplaced += sorter->open.follows_longer;
        sorter->occurs[length] = true;
    }
    sorter->open.size += entry.size;
    sorter->open.entries++;
    return true;
}

/* Runs stay where they are if they can, so that one misplaced entry makes small edits. */
static void place_run(struct layer *layer, const struct run *run, uint64_t *at)
{
    if (run->offset < *at || (run->follows_longer && run->offset - *at > run->size)) {
        layer_copy(layer, *at, run->offset, run->size, 0);
        return;
    }
    layer_zero(layer, *at, run->offset - *at, 0);
    *at = run->offset + run->size;
}

static void place_runs(struct sorter *sorter, dbmend_plan *plan, struct layer *layer)
{
    struct states sorted = states_in(&plan->store);
    uint64_t at = sorter->first_offset;
    struct spool_reader reader;

    for (size_t length = 1; length <= CDB_LONGEST_COMMAND; length++) {
        if (!sorter->occurs[length])
            continue;
        spool_reader_open(&reader, &sorter->runs, 0);
        for (struct run run = {.offset = sorter->first_offset}; spool_reader_has_more(&reader);) {
            run.offset += run.size;
            run.first_entry += run.entries;
            run.command_length = spool_reader_number(&reader);
            run.size = spool_reader_number(&reader);
            run.entries = spool_reader_number(&reader);
            run.follows_longer = spool_reader_number(&reader);
            if (run.command_length != length)
                continue;
            place_run(layer, &run, &at);
            states_copy(&sorted, &plan->states, run.first_entry, run.entries, DBMEND_INTACT);
        }
        store_fail(sorter->runs.store, reader.status);
    }
    layer_zero(layer, at, layer->below->size - at, 0);
    states_replace(&plan->states, &sorted);
}

void cdb_sort(dbmend_plan *plan)
{
    struct sorter sorter = {.runs = {.store = &plan->store}};
    struct layer *layer = plan_begin(plan);
    dbmend_options options = plan->options;
    struct summary summary;

    if (!layer)
        return;
    layer->only_reorders = true;
    options.strict = false;
    dbmend_options_on_record(&options, note_header, &sorter.first_offset);

    dbmend_status status = decode(plan_top(plan), &options, NULL, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    dbmend_options_on_record(&options, NULL, NULL);
    store_fail(&plan->store,
               decode(plan_top(plan), &options,
                      &(struct observer){.record = add_entry, .context = &sorter}, &summary));
    close_run(&sorter);

    bool is_warning = summary.seen[CDB_UNSORTED];

    if (plan_running(plan) && summary.report.errors == (is_warning ? 0 : sorter.misplaced)) {
        layer_fix(layer, (struct fix){.wording = FIX_CDB_SORT,
                                      .cause = is_warning ? CDB_UNSORTED : CDB_OUT_OF_ORDER,
                                      .numbers = {sorter.misplaced}});
        place_runs(&sorter, plan, layer);
    }
    spool_free(&sorter.runs);
    (void)plan_push(plan, layer);
}
