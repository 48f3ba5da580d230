/* The stories in which other copies lend their bytes. */
#include "repair/loans/loans.h"

#include <stdlib.h>

#include "repair/search/story.h"
#include "repair/steps/steps.h"

/* What the rest of the steps make of the top. */
struct forecast {
    struct choice choice; /* closing it puts that story on the plan */
    bool has_failed;
    bool is_sure;
    bool ends_early;
    cost price;
    struct yield yield;
    struct stretch_set damage; /* in the top */
};

static struct forecast forecast_for(dbmend_plan *plan)
{
    struct choice choice;

    choice_open(&choice, plan);
    choose_duplicates(plan);

    struct forecast forecast = {.choice = choice,
                                .has_failed = !plan_running(plan),
                                .price = plan->price,
                                .yield = plan_yield(plan),
                                .damage = damage_below(plan, choice.depth)};

    forecast.is_sure = !forecast.has_failed && forecast.yield.trusted == plan->states.last.end;
    for (size_t i = choice.depth; i < plan->depth; i++) {
        forecast.is_sure &= layer_is_sure(plan->layers[i]);
        forecast.ends_early |= plan->layers[i]->tally.ends_early;
    }
    choice_set_aside(&forecast.choice);
    return forecast;
}

static void drop_forecast(struct forecast *forecast)
{
    choice_forget(&forecast->choice);
    stretch_set_free(&forecast->damage);
}

static bool is_better(const struct forecast *with, const struct forecast *without, bool shrinks)
{
    if (with->has_failed || without->has_failed)
        return !with->has_failed;
    /* A file that is sure can only have been longer. */
    if (without->is_sure)
        return without->ends_early && with->yield.kept > without->yield.kept;
    if (with->yield.kept < without->yield.kept)
        return !shrinks && with->yield.trusted > without->yield.trusted;
    return with->price < without->price || with->yield.trusted > without->yield.trusted;
}

/* Leaves a layer of the copy's bytes on the plan, and its forecast in `best`, if the story with
 * them is the better one. */
static void weigh_loan(dbmend_plan *plan, const struct lender *lender, struct forecast *best)
{
    uint64_t size = plan_top(plan)->size;
    struct differences differences =
        find_differences(plan, lender, best->has_failed ? NULL : &best->damage);

    if (repairer_of(plan)->judge_differences)
        repairer_of(plan)->judge_differences(plan, lender, &differences);

    bool has_lent = lend_differences(plan, lender, &differences);

    free(differences.list);
    if (!has_lent)
        return;

    struct forecast with = forecast_for(plan);

    if (is_better(&with, best, plan_top(plan)->size < size)) {
        drop_forecast(best);
        *best = with;
    } else {
        drop_forecast(&with);
        layer_free(plan_pop(plan));
    }
}

/* The conversions are settled without the copies, which could undo any wrong one again. */
void choose_loans(dbmend_plan *plan)
{
    if (looks_converted(plan))
        choose_conversions(plan);

    size_t depth = count_conversions(plan);
    bool is_contested = depth && plan->layers[depth - 1]->backing == CONTESTED;

    plan_unwind(plan, depth);
    states_free(&plan->states);
    plan->outcome.failure = NULL;
    plan->is_too_large = false;
    plan->seams = (struct seams){0};

    struct forecast best = forecast_for(plan);

    for (size_t i = 0; i < plan->lender_count; i++)
        if (may_lend(plan, &plan->lenders[i])
            && (plan_check(plan)->report.errors || plan->unread_count))
            weigh_loan(plan, &plan->lenders[i], &best);
    choice_close(&best.choice);
    stretch_set_free(&best.damage);
    if (is_contested)
        plan_doubt_all(plan);
}
