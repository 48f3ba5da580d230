/* The public side of repair: what the layers of a plan come to. The steps are in steps/. */
#include <stdlib.h>

#include "repair/loans/lender.h"
#include "repair/plan/compose.h"
#include "repair/steps/order.h"

void dbmend_options_set_reference(dbmend_options *options, const dbmend_source *reference)
{
    options->reference = reference;
}

dbmend_status dbmend_options_set_copies(dbmend_options *options, const dbmend_source *const *copies,
                                        size_t count)
{
    if (count > DBMEND_MOST_COPIES)
        return DBMEND_BAD_ARGUMENT;
    for (size_t i = 0; i < count; i++)
        if (source_is_stream(copies[i]))
            return DBMEND_BAD_ARGUMENT;
    options->copies = copies;
    options->copy_count = count;
    return DBMEND_OK;
}

void dbmend_options_set_scratch(dbmend_options *options, dbmend_read_at_fn *read_at,
                                dbmend_write_at_fn *write_at, void *context)
{
    options->scratch_read = read_at;
    options->scratch_write = write_at;
    options->scratch_context = context;
}

static void sum_up(dbmend_plan *plan)
{
    dbmend_outcome *outcome = &plan->outcome;
    const uint64_t *states = plan->states.totals;
    bool loses_data = false;
    bool has_guess = false;

    for (size_t i = 0; i < plan->depth; i++) {
        const struct layer *layer = plan->layers[i];

        outcome->bytes_set_aside += layer->tally.set_aside;
        outcome->ends_early |= layer->tally.ends_early;
        has_guess |= layer_guesses(layer, layer->tally.has_guess);
        if (layer->backing != CHECKSUMMED) {
            outcome->records_lost += layer->tally.lost;
            outcome->bytes_lost += layer->tally.bytes_lost;
            loses_data |= layer->tally.loses_data;
        }
    }
    /* A fix that leaves a record in doubt is a guess. */
    if (!has_guess && !loses_data && states[DBMEND_DOUBTFUL] + states[DBMEND_LOST] && plan->depth) {
        plan->layers[plan->depth - 1]->backing = CONTESTED;
        has_guess = true;
    }
    outcome->records_kept = plan->states.last.end - states[DBMEND_LOST];
    outcome->records_mended = states[DBMEND_MENDED];
    outcome->records_doubtful = states[DBMEND_DOUBTFUL];
    outcome->records_borrowed = states[DBMEND_BORROWED];
    outcome->records_lost -= min_u64(outcome->records_lost, plan->records_regained);
    outcome->records_lost = max_u64(outcome->records_lost, states[DBMEND_LOST]);
    outcome->bytes_set_aside = min_u64(outcome->bytes_set_aside, plan->input->size);
    outcome->bytes_lost = min_u64(outcome->bytes_lost, outcome->bytes_set_aside);
    outcome->result = plan_top(plan);
    outcome->format = &plan->options.format->about;
    outcome->verdict = loses_data || has_guess ? DBMEND_SALVAGED
                       : plan->depth           ? DBMEND_REPAIRED
                                               : DBMEND_UNCHANGED;
    if (loses_data && !outcome->records_kept)
        plan_give_up(plan, NO_RECORD_SURVIVES);
}

static void flatten_edits(dbmend_plan *plan)
{
    for (size_t i = 0; i < plan->depth; i++) {
        struct edit_log so_far = plan->edits;

        edit_log_open(&plan->edits, &plan->store);
        compose_edits(&so_far, &plan->layers[i]->edits, &plan->edits);
        edit_log_free(&so_far);
    }
}

/* NULL if memory runs out. */
static dbmend_plan *new_plan(const dbmend_source *input, dbmend_options options)
{
    dbmend_plan *plan = malloc(sizeof *plan);

    if (plan) {
        *plan = (dbmend_plan){.options = options, .input = input, .price_limit = IMPOSSIBLE - 1};
        plan->store.options = &plan->options;
        edit_log_open(&plan->edits, &plan->store);
        plan->states = states_in(&plan->store);
    }
    return plan;
}

static void free_lender(struct lender *lender)
{
    stretch_set_free(&lender->damage);
    dbmend_plan_free(lender->plan);
}

/* Each copy is repaired alone first, which shows where it is damaged itself. */
static void add_lender(dbmend_plan *plan, const dbmend_source *copy, size_t number)
{
    struct lender lender = {number, .plan = new_plan(copy, plan->options)};

    if (!lender.plan) {
        store_fail(&plan->store, DBMEND_NO_MEMORY);
        return;
    }

    dbmend_options *options = &lender.plan->options;

    options->strict = options->reseal = options->known_only = false;
    options->named_format =
        plan->input_summary.format ? plan->input_summary.format : options->named_format;
    options->max_growth = max_u64(options->max_growth, plan->input->size);
    lender.plan->store.host = &plan->store;
    check_input(lender.plan);
    make_layers(lender.plan);
    lender_survey(&lender);

    dbmend_status status = lender.plan->store.status;

    /* A record past the limit is that copy's own trouble. */
    store_fail(&plan->store, status == DBMEND_RECORD_LIMIT ? DBMEND_OK : status);
    if (status != DBMEND_OK || !options->format) {
        free_lender(&lender);
        return;
    }
    plan->largest_copy = max_u64(plan->largest_copy, copy->size);
    plan->lenders[plan->lender_count++] = lender;
}

static void make_plan(dbmend_plan *plan)
{
    struct lender lenders[DBMEND_MOST_COPIES];

    plan->lenders = lenders;
    check_input(plan);
    for (size_t i = 0; i < plan->options.copy_count && plan_running(plan) && may_need_copies(plan);
         i++)
        add_lender(plan, plan->options.copies[i], i + 1);
    make_layers(plan);
    while (plan->lender_count)
        free_lender(&lenders[--plan->lender_count]);
    plan->lenders = NULL;
    if (plan->is_too_large)
        store_fail(&plan->store, DBMEND_GROWTH_LIMIT);
    if (plan_running(plan))
        sum_up(plan);
    if (plan_running(plan)) {
        flatten_edits(plan);
        return;
    }
    plan_unwind(plan, 0);
    states_free(&plan->states);
    plan->outcome = (dbmend_outcome){
        .verdict = DBMEND_FAILED, .input = plan->outcome.input, .failure = plan->outcome.failure};
}

dbmend_status dbmend_repair(const dbmend_source *input, const dbmend_options *options,
                            dbmend_plan **plan)
{
    *plan = NULL;
    if (source_is_stream(input))
        return DBMEND_BAD_ARGUMENT;

    dbmend_plan *made = new_plan(input, options_or_defaults(options));

    if (!made)
        return DBMEND_NO_MEMORY;
    make_plan(made);

    dbmend_status status = made->store.status;

    if (status == DBMEND_OK)
        *plan = made;
    else
        dbmend_plan_free(made);
    return status;
}

const dbmend_outcome *dbmend_plan_outcome(const dbmend_plan *plan)
{
    return &plan->outcome;
}

dbmend_status dbmend_plan_state(const dbmend_plan *plan, uint64_t record, dbmend_state *state,
                                uint64_t *count)
{
    struct state_run run;
    dbmend_status status = states_find(&plan->states, record, &run);

    *state = (dbmend_state)run.state;
    *count = run.end - min_u64(run.end, record);
    return status;
}

void dbmend_plan_free(dbmend_plan *plan)
{
    if (plan) {
        plan_unwind(plan, 0);
        edit_log_free(&plan->edits);
        states_free(&plan->states);
    }
    free(plan);
}
