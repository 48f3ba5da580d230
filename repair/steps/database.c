/* The last step: the format's own story of the top. */
#include "repair/steps/steps.h"

void tell_database(dbmend_plan *plan, const struct stretch *blocks, size_t block_count)
{
    const struct summary *found = plan_check(plan);
    bool loses_data = false;

    if ((!found->format && !plan->lender_count)
        || (found->seen[FILE_HEADER_CUT] && !found->report.records && plan_top(plan)->size < SECTOR
            && !plan->options.reference))
        plan_give_up(plan, found->format ? ENDS_IN_HEADER : BEYOND_REPAIR);
    plan->holes = plan_unread(plan);
    for (size_t i = 0; i < block_count; i++)
        stretch_set_add(&plan->holes, blocks[i]);
    stretch_set_sort(&plan->holes);
    if (plan_running(plan))
        repairer_of(plan)->repair(plan);
    stretch_set_free(&plan->holes);
    for (size_t i = 0; i < plan->depth; i++)
        loses_data |= plan->layers[i]->tally.loses_data && plan->layers[i]->backing != CHECKSUMMED;
    if (loses_data && plan_running(plan) && !plan_yield(plan).kept)
        plan_give_up(plan, NO_RECORD_SURVIVES);
}
