#include "repair/loans/lender.h"

enum {
    NEIGHBOURS_OF_DAMAGE = 4
};

size_t count_conversions(const dbmend_plan *plan)
{
    size_t count = 0;

    while (count < plan->depth && plan->layers[count]->is_conversion)
        count++;
    return count;
}

static void lower_to(struct stretch_set *damage, const dbmend_plan *plan, size_t depth)
{
    for (size_t i = plan->depth; i-- > depth;)
        if (plan->layers[i]->only_reorders)
            damage->count = 0;
        else
            stretch_set_lower(damage, plan->layers[i]);
}

struct stretch_set damage_below(dbmend_plan *plan, size_t depth)
{
    struct stretch_set damage = {.store = &plan->store};

    lower_to(&damage, plan, depth);
    return damage;
}

struct survey {
    struct lender *lender;
    uint64_t passed; /* records */
    uint64_t doubts; /* that are still to come */
    uint64_t run_start;
    struct state_run run;
};

/* A long run of doubtful records is so for their numbers or for a checksum, not for their bytes. */
static bool note_record(void *context, const dbmend_record *record)
{
    struct survey *survey = context;
    struct lender *lender = survey->lender;

    if (record->is_header) {
        lender->header_size = lender->header_size ? lender->header_size : record->length;
        return survey->doubts > 0;
    }
    if (survey->run.end <= survey->passed) {
        survey->run_start = survey->passed;
        store_fail(&lender->plan->store,
                   states_find(&lender->plan->states, survey->passed, &survey->run));
    }
    survey->passed++;
    if (survey->run.state != DBMEND_DOUBTFUL)
        return true;
    if (survey->run.end - survey->run_start <= NEIGHBOURS_OF_DAMAGE)
        stretch_set_add(&lender->damage,
                        (struct stretch){record->offset, record->offset + record->length});
    return --survey->doubts > 0;
}

void lender_survey(struct lender *lender)
{
    dbmend_plan *plan = lender->plan;
    dbmend_options options = plan->options;
    struct summary summary;
    bool is_sure = plan_running(plan);

    for (size_t i = 0; i < plan->depth; i++)
        is_sure &= layer_is_sure(plan->layers[i]);

    size_t depth = is_sure ? plan->depth : count_conversions(plan);
    struct survey survey = {lender, .doubts = plan->states.totals[DBMEND_DOUBTFUL]};

    /* What a failed repair leaves may be of any size, and take as long to read. */
    if (!plan_running(plan))
        plan_unwind(plan, depth);
    lender->bytes = depth ? &plan->layers[depth - 1]->result : plan->input;
    lender->records = max_u64(plan->states.last.end, plan->input_summary.report.records);
    lender->damage = (struct stretch_set){.store = &plan->store};
    dbmend_options_on_record(&options, note_record, &survey);

    dbmend_status status = decode(plan_top(plan), &options, NULL, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    stretch_set_sort(&lender->damage);
    lower_to(&lender->damage, plan, depth);
    /* If it has records to lend, a lost header is what has failed it. */
    if (plan->outcome.failure)
        stretch_set_add(&lender->damage, (struct stretch){0, 1});
    stretch_set_sort(&lender->damage);
}
