#include "repair/loans/loans.h"

#include "repair/plan/cache.h"

enum {
    PIECE = 16 << 10,
    /* So few that a checksum which fits one of them is still a proof. */
    MOST_TRIES = 1024,
    LEAST_TRIES = 4,
    BYTES_FOR_TRIES = 256 << 20,
    /* A loan or a finding takes as long as so many sound bytes do; and so does a damaged byte. */
    BYTES_PER_EVENT = 2048,
    BYTES_PER_FAULTY_BYTE = 512,
    MOST_OPEN = 62
};

struct layer *loan_begin(dbmend_plan *plan, const struct lender *lender)
{
    struct layer *layer = plan_begin(plan);

    if (layer)
        layer->copy = lender->number;
    return layer;
}

static void write_loan(dbmend_plan *plan, struct layer *layer, const dbmend_source *copy,
                       const struct difference *one)
{
    uint64_t size = size_of(one->lent);
    uint64_t surplus = size_of(one->own) - min_u64(size_of(one->own), size);
    uint8_t piece[PIECE];

    layer_fix(layer, (struct fix){.wording = size ? FIX_LOAN : FIX_NOT_IN_COPY,
                                  .numbers = {size ? size : surplus, layer->copy},
                                  .is_guess = true,
                                  .loses_data = surplus > 0,
                                  .offset = one->own.start,
                                  .set_aside = surplus});
    for (uint64_t done = 0; (!done || done < size) && plan_running(plan); done += PIECE) {
        struct bytes lent = {piece, (size_t)min_u64(PIECE, size - done)};

        store_fail(&plan->store,
                   dbmend_source_read(copy, one->lent.start + done, piece, lent.size));
        layer_replace(layer, done ? one->own.end : one->own.start, done ? 0 : size_of(one->own),
                      lent);
    }
}

/* Each bit of `flips` reverses the verdict on one of the open differences. */
static bool write_loans(dbmend_plan *plan, const struct lender *lender,
                        const struct differences *differences, uint64_t flips)
{
    struct layer *layer = loan_begin(plan, lender);
    struct cache cache;
    const dbmend_source *copy = cache_open(&cache, lender->bytes);

    for (size_t i = 0; layer && i < differences->count; i++) {
        const struct difference *one = &differences->list[i];

        if (one->is_lent != (one->is_open && (flips & 1)))
            write_loan(plan, layer, copy, one);
        flips >>= one->is_open;
    }
    return plan_push(plan, layer);
}

/* The next number with as many bits set (Gosper), or the first with one more. */
static uint64_t next_choice(uint64_t flips, unsigned open)
{
    uint64_t lowest = flips & (0 - flips);
    uint64_t next = flips ? (flips + lowest) | ((flips ^ (flips + lowest)) / lowest >> 2) : 1;

    return next >> open ? (UINT64_C(2) << __builtin_popcountll(flips)) - 1 : next;
}

static bool is_no_error(void *context, const dbmend_finding *finding)
{
    *(uint64_t *)context += BYTES_PER_EVENT;
    return finding->code->severity != DBMEND_ERROR;
}

/* Reads no further than the first error. Adds what it finds to the `work`. */
static bool is_top_valid(dbmend_plan *plan, uint64_t *work)
{
    dbmend_options options = plan->options;
    struct summary summary;

    dbmend_options_on_finding(&options, is_no_error, work);

    dbmend_status status = decode(plan_top(plan), &options, NULL, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    *work += BYTES_PER_FAULTY_BYTE * summary.faulty_bytes;
    return status == DBMEND_OK;
}

bool lend_differences(dbmend_plan *plan, const struct lender *lender,
                      const struct differences *differences)
{
    uint64_t size = max_u64(plan_top(plan)->size, lender->bytes->size);
    uint64_t most_work = BYTES_FOR_TRIES + LEAST_TRIES * size;
    uint64_t work = 0;
    unsigned tries = MOST_TRIES;
    unsigned open = 0;

    for (size_t i = 0; i < differences->count && open < MOST_OPEN; i++)
        open += differences->list[i].is_open;
    for (uint64_t flips = 0; open && tries-- && work < most_work && !(flips >> open);
         flips = next_choice(flips, open)) {
        work += size + BYTES_PER_EVENT * (uint64_t)differences->count;
        if (!write_loans(plan, lender, differences, flips))
            continue;
        if (is_top_valid(plan, &work))
            return true;
        layer_free(plan_pop(plan));
    }
    return write_loans(plan, lender, differences, 0);
}

struct marker {
    dbmend_plan *plan;
    struct stretch_set lent;
    struct states states;
    struct state_run run; /* of the plan's states, around the next record */
};

static bool mark_record(void *context, const dbmend_record *record)
{
    struct marker *marker = context;
    size_t next = stretch_set_find(&marker->lent, record->offset);
    bool is_lent = next < marker->lent.count
                   && marker->lent.list[next].start < record->offset + record->length;

    if (record->is_header)
        return true;
    if (marker->run.end <= marker->states.last.end)
        store_fail(&marker->plan->store,
                   states_find(&marker->plan->states, marker->states.last.end, &marker->run));
    states_append(&marker->states,
                  is_lent && marker->run.state < DBMEND_DOUBTFUL ? DBMEND_BORROWED
                                                                 : (dbmend_state)marker->run.state,
                  1);
    return true;
}

static struct stretch_set lent_bytes(dbmend_plan *plan)
{
    struct stretch_set lent = {.store = &plan->store};
    struct edit_reader reader;

    for (size_t i = 0; i < plan->depth; i++) {
        stretch_set_raise(&lent, plan->layers[i]);
        if (!plan->layers[i]->copy)
            continue;
        for (edit_reader_open(&reader, &plan->layers[i]->edits, 0); reader.has_edit;
             edit_reader_next(&reader)) {
            uint64_t start = reader.edit.span.result_offset;

            stretch_set_add(&lent, (struct stretch){start, start + reader.edit.span.insert});
        }
        store_fail(&plan->store, reader.bytes.status);
        stretch_set_sort(&lent);
    }
    return lent;
}

void mark_borrowed(dbmend_plan *plan)
{
    struct marker marker = {plan, lent_bytes(plan), states_in(&plan->store), {0}};
    dbmend_options options = plan->options;
    struct summary summary;

    if (marker.lent.count && plan_running(plan)) {
        options.strict = false;
        dbmend_options_on_record(&options, mark_record, &marker);
        store_fail(&plan->store, decode(plan_top(plan), &options, NULL, &summary));
        states_replace(&plan->states, &marker.states);
    }
    stretch_set_free(&marker.lent);
}
