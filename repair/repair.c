/* The steps that every repair takes, and what they come to. */
#include <stdlib.h>

#include "repair/plan/compose.h"
#include "repair/repairer.h"
#include "repair/transit.h"

/* Cures that overlap take a round each. */
enum {
    TIDY_ROUNDS = 3
};

#define ADDRESS_OF_REPAIRER(name) &name##_repairer,
static const struct repairer *const repairers[] = {FOR_EACH_FORMAT(ADDRESS_OF_REPAIRER)};
#undef ADDRESS_OF_REPAIRER

void dbmend_options_set_reference(dbmend_options *options, const dbmend_source *reference)
{
    options->reference = reference;
}

void dbmend_options_set_scratch(dbmend_options *options, dbmend_read_at_fn *read_at,
                                dbmend_write_at_fn *write_at, void *context)
{
    options->scratch_read = read_at;
    options->scratch_write = write_at;
    options->scratch_context = context;
}

static const struct repairer *repairer_of(const struct format *format)
{
    size_t i = 0;

    while (i + 1 < COUNT_OF(repairers) && format_at(i) != format)
        i++;
    return repairers[i];
}

/* A file that needs a reference may have nothing else left to show its format. */
static void take_hint_from_reference(dbmend_plan *plan)
{
    dbmend_options *options = &plan->options;

    for (size_t i = 0; i < COUNT_OF(repairers); i++)
        if (repairers[i]->accepts_reference && repairers[i]->accepts_reference(plan)) {
            if (!options->named_format && !options->known_only)
                options->named_format = format_at(i);
            return;
        }
    store_fail(&plan->store, DBMEND_BAD_REFERENCE);
}

static void check_input(dbmend_plan *plan)
{
    dbmend_options *options = &plan->options;
    struct summary *summary = &plan->input_summary;

    if (options->reference)
        take_hint_from_reference(plan);
    if (plan_running(plan))
        store_fail(&plan->store, decode(plan->input, options, NULL, summary));
    summary->report.dialect = summary->dialect;
    plan->outcome.input = &summary->report;
    options->on_finding = NULL;
    options->on_record = NULL;
    options->on_field = NULL;
    options->format = summary->format;
    if (!summary->format)
        plan_give_up(plan, summary->report.skipped ? "the file was skipped"
                                                   : dbmend_code_at(summary->first_error)->summary);
}

/* Whether the input can be mended as it stands, with no guess, and no byte added or removed. */
static bool mend_in_place(dbmend_plan *plan, const struct repairer *repairer)
{
    plan_unwind(plan, 0);
    repairer->repair(plan);

    bool is_clean = !plan_check(plan)->report.errors && plan_running(plan)
                    && plan_top(plan)->size == plan->input->size;

    for (size_t i = 0; i < plan->depth; i++)
        is_clean &= !plan->layers[i]->tally.has_guess && !plan->layers[i]->tally.loses_data;
    if (!is_clean) {
        plan_unwind(plan, 0);
        plan->outcome.failure = NULL;
        if (plan->store.status == DBMEND_GROWTH_LIMIT)
            plan->store.status = DBMEND_OK;
    }
    return is_clean;
}

static void mend_errors(dbmend_plan *plan, const struct repairer *repairer)
{
    undo_transit(plan);
    if (is_transit_doubtful(plan)) {
        if (mend_in_place(plan, repairer))
            return;
        undo_transit(plan);
    }
    /* After a transfer is undone, a checksum can still prove it right. */
    if (plan_running(plan))
        repairer->repair(plan);
}

static void make_layers(dbmend_plan *plan, const struct repairer *repairer)
{
    if (plan_check(plan)->report.errors)
        mend_errors(plan, repairer);
    if (plan_check(plan)->report.errors)
        plan_give_up(plan, "the damage is beyond what the file's bytes can tell");
    for (int round = 0; plan->options.strict && plan_running(plan); round++) {
        const dbmend_report *report = &plan_check(plan)->report;

        if (!report->warnings && !report->errors)
            break;
        if (round == TIDY_ROUNDS || report->errors)
            plan_give_up(plan, "its warnings cannot be cleared; repair it without --strict");
        else
            repairer->tidy(plan);
    }
}

static void sum_up(dbmend_plan *plan, const struct repairer *repairer)
{
    dbmend_outcome *outcome = &plan->outcome;
    bool loses_data = false;
    bool has_guess = false;

    for (size_t i = 0; i < plan->depth; i++) {
        const struct layer *layer = plan->layers[i];

        outcome->records_mended += layer->tally.mended;
        outcome->bytes_set_aside += layer->tally.set_aside;
        outcome->ends_early |= layer->tally.ends_early;
        if (!layer->is_proven) {
            outcome->records_lost += layer->tally.lost;
            loses_data |= layer->tally.loses_data;
            has_guess |= layer->tally.has_guess;
        }
    }
    outcome->records_kept = plan_check(plan)->report.records;
    if (repairer->keeps_lost_as_nulls)
        outcome->records_kept -= min_u64(outcome->records_kept, outcome->records_lost);
    outcome->records_mended = min_u64(outcome->records_mended, outcome->records_kept);
    outcome->result = plan_top(plan);
    outcome->verdict = loses_data || has_guess ? DBMEND_SALVAGED
                       : plan->depth           ? DBMEND_REPAIRED
                                               : DBMEND_UNCHANGED;
    if (loses_data && !outcome->records_kept)
        plan_give_up(plan, "no record survives; restore the file from a copy");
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

static void make_plan(dbmend_plan *plan)
{
    check_input(plan);

    const struct repairer *repairer = repairer_of(plan->options.format);

    if (plan_running(plan))
        make_layers(plan, repairer);
    if (plan_running(plan))
        sum_up(plan, repairer);
    if (plan_running(plan)) {
        flatten_edits(plan);
        return;
    }
    plan_unwind(plan, 0);
    plan->outcome = (dbmend_outcome){
        .verdict = DBMEND_FAILED, .input = plan->outcome.input, .failure = plan->outcome.failure};
}

dbmend_status dbmend_repair(const dbmend_source *input, const dbmend_options *options,
                            dbmend_plan **plan)
{
    *plan = NULL;
    if (source_is_stream(input))
        return DBMEND_BAD_ARGUMENT;

    dbmend_plan *made = malloc(sizeof *made);

    if (!made)
        return DBMEND_NO_MEMORY;
    *made = (dbmend_plan){.options = options_or_defaults(options), .input = input};
    made->store.options = &made->options;
    edit_log_open(&made->edits, &made->store);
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

void dbmend_plan_free(dbmend_plan *plan)
{
    if (plan) {
        plan_unwind(plan, 0);
        edit_log_free(&plan->edits);
    }
    free(plan);
}
