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
    /* A story that has been given up skips the check, which the next one still needs. */
    if (!plan->is_top_checked && plan_running(plan)) {
        store_fail(&plan->store, decode(plan_top(plan), &plan->options, NULL, &plan->top_summary));
        plan->is_top_checked = true;
    }
    return &plan->top_summary;
}

void plan_read(dbmend_plan *plan, uint64_t offset, void *buffer, size_t size)
{
    const dbmend_source *top = plan_top(plan);
    size_t there = (size_t)min_u64(size, top->size - min_u64(offset, top->size));

    if (plan->store.status == DBMEND_OK && there)
        plan->store.status = dbmend_source_read(top, offset, buffer, there);
    if (plan->store.status != DBMEND_OK)
        there = 0;
    memset((uint8_t *)buffer + there, 0, size - there);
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

    /* What a copy lends is not made up. */
    uint64_t largest = max_u64(plan->input->size, plan->largest_copy);

    plan->is_too_large =
        layer->result.size - min_u64(layer->result.size, largest) > plan->options.max_growth;
    return true;
}

struct layer *plan_pop(dbmend_plan *plan)
{
    plan->is_top_checked = plan->is_too_large = false;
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
        plan->layers[i]->backing = CHECKSUMMED;
}

void plan_doubt_all(dbmend_plan *plan)
{
    struct states doubted = states_in(&plan->store);

    states_copy(&doubted, &plan->states, 0, plan->states.last.end, DBMEND_DOUBTFUL);
    states_replace(&plan->states, &doubted);
}

static uint64_t moved(uint64_t offset, int64_t by)
{
    return by < 0 && offset < (uint64_t)-by ? 0 : offset + (uint64_t)by;
}

void plan_note_seam(dbmend_plan *plan, uint64_t start, uint64_t end)
{
    struct seams *seams = &plan->seams;
    struct stretch seam = {moved(start, -plan->prefix), moved(end, -plan->prefix)};

    seams->places += !seams->count || seam.start != seams->last_end || start == end;
    seams->bytes += size_of(seam);
    seams->last_end = seam.end;
    if (seams->count < MOST_SEAMS)
        seams->first[seams->count] = seam;
    seams->count++;
}

struct stretch_set plan_unread(dbmend_plan *plan)
{
    struct stretch_set unread = {.store = &plan->store};
    uint64_t size = plan->input->size;

    for (size_t i = 0; i < plan->unread_count && plan->unread[i].offset < size; i++)
        stretch_set_add(
            &unread,
            (struct stretch){plan->unread[i].offset,
                             min_u64(plan->unread[i].offset + plan->unread[i].length, size)});
    for (size_t i = 0; i < plan->depth; i++)
        stretch_set_raise(&unread, plan->layers[i]);
    return unread;
}

struct stretch plan_hole_ahead(const dbmend_plan *plan, uint64_t at)
{
    size_t next = stretch_set_find(&plan->holes, moved(at, -plan->prefix));

    if (next == plan->holes.count)
        return (struct stretch){plan_top(plan)->size, plan_top(plan)->size};
    return (struct stretch){moved(plan->holes.list[next].start, plan->prefix),
                            moved(plan->holes.list[next].end, plan->prefix)};
}

void plan_suspect(dbmend_plan *plan, uint64_t start, uint64_t end)
{
    if (end && plan->suspect_count < MOST_SUSPECTS)
        plan->suspects[plan->suspect_count++] = (struct stretch){start, end};
}

uint64_t plan_suspect_ahead(const dbmend_plan *plan, uint64_t at)
{
    uint64_t first = plan_top(plan)->size;

    for (size_t i = 0; i < plan->suspect_count; i++)
        if (moved(plan->suspects[i].end, plan->prefix) > at)
            first = min_u64(first, max_u64(at, moved(plan->suspects[i].start, plan->prefix)));
    return first;
}
