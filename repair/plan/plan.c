#include "repair/plan/plan.h"

void plan_give_up(dbmend_plan *plan, const char *why)
{
    if (!plan->outcome.failure)
        plan->outcome.failure = why;
}

const dbmend_source *plan_top(const dbmend_plan *plan)
{
    return plan->depth ? &plan->layers[plan->depth - 1]->result : plan->input;
}

const struct summary *plan_check(dbmend_plan *plan)
{
    if (!plan->depth)
        return &plan->input_summary;
    if (!plan->is_top_checked && plan_running(plan))
        store_fail(&plan->store, decode(plan_top(plan), &plan->options, NULL, &plan->top_summary));
    plan->is_top_checked = true;
    return &plan->top_summary;
}

void plan_read(dbmend_plan *plan, uint64_t offset, void *buffer, size_t size)
{
    if (plan->store.status == DBMEND_OK)
        plan->store.status = dbmend_source_read(plan_top(plan), offset, buffer, size);
    if (plan->store.status != DBMEND_OK)
        memset(buffer, 0, size);
}

void plan_open_window(const dbmend_plan *plan, struct window *window)
{
    window_open(window, plan_top(plan), plan->options.window_size);
    window->status = plan->store.status;
}

void plan_close_window(dbmend_plan *plan, struct window *window)
{
    store_fail(&plan->store, window->status);
    window_close(window);
}

struct layer *plan_begin(dbmend_plan *plan)
{
    if (plan->depth == MOST_LAYERS)
        plan_give_up(plan, "the file has too many kinds of damage at once");
    return plan_running(plan) ? layer_new(&plan->store, plan_top(plan), plan->depth) : NULL;
}

bool plan_push(dbmend_plan *plan, struct layer *layer)
{
    if (!layer || !layer->tally.fixes || !plan_running(plan)) {
        layer_free(layer);
        return false;
    }
    plan->layers[plan->depth++] = layer;
    plan->is_top_checked = false;
    if (layer->result.size - min_u64(layer->result.size, plan->input->size)
        > plan->options.max_growth)
        store_fail(&plan->store, DBMEND_GROWTH_LIMIT);
    return true;
}

struct layer *plan_pop(dbmend_plan *plan)
{
    plan->is_top_checked = false;
    return plan->layers[--plan->depth];
}

void plan_unwind(dbmend_plan *plan, size_t depth)
{
    while (plan->depth > depth)
        layer_free(plan_pop(plan));
}

void plan_prove(dbmend_plan *plan)
{
    for (size_t i = 0; i < plan->depth; i++)
        plan->layers[i]->is_proven = true;
}
