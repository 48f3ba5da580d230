#include "repair/search/story.h"

void choice_open(struct choice *choice, dbmend_plan *plan)
{
    *choice = (struct choice){
        .plan = plan,
        .depth = plan->depth,
        .price = plan->price,
        .price_limit = plan->price_limit,
        .best = {.price = IMPOSSIBLE, .states = states_in(&plan->store)},
        .runner_up = IMPOSSIBLE,
    };
}

static void free_story(struct story *story)
{
    while (story->layer_count)
        layer_free(story->layers[--story->layer_count]);
    states_free(&story->states);
}

static void take_story(const struct choice *choice, struct story *story)
{
    dbmend_plan *plan = choice->plan;
    bool has_lost = plan->outcome.failure || plan->price > plan->price_limit;

    *story = (struct story){.layer_count = plan->depth - choice->depth,
                            .price = has_lost ? IMPOSSIBLE : plan->price,
                            .states = plan->states,
                            .seams = plan->seams,
                            .failure = plan->outcome.failure,
                            .is_too_large = plan->is_too_large,
                            .is_checked = plan->is_top_checked,
                            .summary = plan->top_summary};
    for (size_t i = story->layer_count; i-- > 0;)
        story->layers[i] = plan_pop(plan);
    plan->states = states_in(&plan->store);
    plan->seams = (struct seams){0};
    plan->outcome.failure = NULL;
    plan->price = choice->price;
}

static const dbmend_source *result_of(const struct choice *choice, const struct story *story)
{
    return story->layer_count ? &story->layers[story->layer_count - 1]->result
                              : plan_top(choice->plan);
}

static bool end_alike(const struct choice *choice, const struct story *one,
                      const struct story *other)
{
    const dbmend_source *sources[] = {result_of(choice, one), result_of(choice, other)};
    uint8_t pieces[2][4096];

    if (sources[0]->size != sources[1]->size || one->is_too_large)
        return false;
    for (uint64_t at = 0; at < sources[0]->size; at += sizeof *pieces) {
        size_t size = (size_t)min_u64(sizeof *pieces, sources[0]->size - at);

        for (size_t i = 0; i < 2; i++)
            store_fail(&choice->plan->store, dbmend_source_read(sources[i], at, pieces[i], size));
        if (choice->plan->store.status != DBMEND_OK || memcmp(pieces[0], pieces[1], size) != 0)
            return false;
    }
    return true;
}

bool choice_enter(struct choice *choice)
{
    struct story story;

    take_story(choice, &story);

    bool is_best = story.price < choice->best.price || choice->told == 0;

    choice->told++;
    if (is_best) {
        struct story beaten = choice->best;

        choice->best = story;
        story = beaten;
    }
    if (story.price < IMPOSSIBLE && story.price <= choice->best.price + CLEAR_LEAD
        && !end_alike(choice, &story, &choice->best))
        choice->runner_up = cheaper(choice->runner_up, story.price);
    free_story(&story);
    choice->plan->price_limit = cheaper(choice->price_limit, choice->best.price + CLEAR_LEAD);
    return is_best;
}

void choice_set_aside(struct choice *choice)
{
    (void)choice_enter(choice);
    choice->plan->price_limit = choice->price_limit;
}

void choice_withdraw(struct choice *choice)
{
    struct story story;

    take_story(choice, &story);
    free_story(&story);
}

void choice_forget(struct choice *choice)
{
    free_story(&choice->best);
    choice->plan->price_limit = choice->price_limit;
    choice_open(choice, choice->plan);
}

void choice_surcharge(struct choice *choice, cost price)
{
    choice->best.price = cheaper(choice->best.price + price, IMPOSSIBLE);
    choice->runner_up = cheaper(choice->runner_up + price, IMPOSSIBLE);
    choice->plan->price_limit = cheaper(choice->price_limit, choice->best.price + CLEAR_LEAD);
}

void choice_close(struct choice *choice)
{
    dbmend_plan *plan = choice->plan;
    const struct story *best = &choice->best;
    bool is_contested =
        choice->runner_up < IMPOSSIBLE && choice->runner_up <= best->price + CLEAR_LEAD;

    for (size_t i = 0; i < best->layer_count; i++) {
        is_contested &= best->layers[i]->backing != CHECKSUMMED;
        if (is_contested)
            best->layers[i]->backing = CONTESTED;
        plan->layers[plan->depth++] = best->layers[i];
    }
    states_replace(&plan->states, &best->states);
    plan->price = best->failure || !choice->told ? choice->price : best->price;
    plan->price_limit = choice->price_limit;
    plan->seams = best->seams;
    plan->outcome.failure = best->failure;
    plan->is_too_large = best->is_too_large;
    if (best->layer_count) {
        plan->is_top_checked = best->is_checked;
        plan->top_summary = best->summary;
    }
    if (is_contested && best->layer_count)
        plan_doubt_all(plan);
}
