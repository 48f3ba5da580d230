/* What a repair does from first to last. */
#include "repair/steps/order.h"

#include "repair/encoding/conversions.h"
#include "repair/loans/loans.h"
#include "repair/search/story.h"
#include "repair/steps/steps.h"

enum {
    /* Cures that overlap take a round each. */
    TIDY_ROUNDS = 3
};

/* A file that needs a reference may have nothing else left to show its format. */
static void take_hint_from_reference(dbmend_plan *plan)
{
    dbmend_options *options = &plan->options;

    for (size_t i = 0; format_at(i); i++) {
        const struct repairer *repairer = repairer_for(format_at(i));

        if (repairer->accepts_reference && repairer->accepts_reference(plan)) {
            if (!options->named_format && !options->known_only)
                options->named_format = format_at(i);
            return;
        }
    }
    store_fail(&plan->store, DBMEND_BAD_REFERENCE);
}

void check_input(dbmend_plan *plan)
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
    plan->unread = options->unread;
    plan->unread_count = options->unread_count;
    options->unread_count = 0;
}

static void clear_warnings(dbmend_plan *plan)
{
    for (int round = 0; plan_running(plan); round++) {
        const dbmend_report *report = &plan_check(plan)->report;

        if (!report->warnings && !report->errors)
            break;
        if (round == TIDY_ROUNDS || report->errors)
            plan_give_up(plan, "its warnings cannot be cleared; repair it without --strict");
        else
            repairer_of(plan)->tidy(plan);
    }
}

/* Two slips that cancel out can leave only warnings. To clear those would wipe the records between.
 */
static bool undo_hidden_slips(dbmend_plan *plan)
{
    enum code sign = repairer_of(plan)->sign_of_slip;
    struct choice choice;

    if (!sign || !plan->input_summary.seen[sign])
        return false;
    choice_open(&choice, plan);
    tell_database(plan, NULL, 0);
    if (plan_running(plan) && plan->seams.has_slip)
        return true;
    choice_withdraw(&choice);
    return false;
}

static void borrow_records(dbmend_plan *plan)
{
    for (size_t i = 0; i < plan->lender_count; i++)
        if (may_lend(plan, &plan->lenders[i]) && repairer_of(plan)->borrow_records)
            repairer_of(plan)->borrow_records(plan, &plan->lenders[i]);
}

bool may_need_copies(const dbmend_plan *plan)
{
    const struct summary *input = &plan->input_summary;

    return input->report.errors || (input->format && repairer_for(input->format)->borrow_records);
}

void make_layers(dbmend_plan *plan)
{
    blank_unread_bytes(plan);
    settle_format(plan);
    if (plan_running(plan) && plan->input_summary.report.errors) {
        if (plan->lender_count)
            choose_loans(plan);
        else
            choose_conversions(plan);
    } else if (!plan_running(plan) || !plan->options.strict || !undo_hidden_slips(plan)) {
        states_append(&plan->states, DBMEND_INTACT, plan->input_summary.report.records);
    }
    if (plan_check(plan)->report.errors && plan_running(plan))
        plan_give_up(plan, BEYOND_REPAIR);
    borrow_records(plan);
    if (plan->options.strict)
        clear_warnings(plan);
    mark_borrowed(plan);
}
