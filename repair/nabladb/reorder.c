/* The real look-up never counts the last entry, so the one that it overcounts most goes there. */
#include "core/nabladb/look_up.h"
#include "repair/nabladb/nabladb.h"

struct entry_place {
    uint64_t offset;
    uint64_t size;
    uint64_t number;
};

struct survey {
    struct entry_place next;
    struct entry_place heaviest;
    uint64_t weight;
};

static bool weigh_entry(void *context, struct bytes entry, const struct dialect *dialect)
{
    struct survey *survey = context;
    uint64_t weight = nabladb_counted_size(entry);

    (void)dialect;
    if (weight >= survey->weight) {
        survey->weight = weight;
        survey->heaviest = survey->next;
        survey->heaviest.size = entry.size;
    }
    survey->next.offset += entry.size;
    survey->next.number++;
    return true;
}

static void move_states(dbmend_plan *plan, uint64_t number, uint64_t count)
{
    struct states moved = states_in(&plan->store);

    states_copy(&moved, &plan->states, 0, number, DBMEND_INTACT);
    states_copy(&moved, &plan->states, number + 1, count - number - 1, DBMEND_INTACT);
    states_copy(&moved, &plan->states, number, 1, DBMEND_INTACT);
    states_replace(&plan->states, &moved);
}

bool nabladb_reorder(dbmend_plan *plan)
{
    struct survey survey = {.next.offset = NABLADB_HEADER};
    const struct entry_place *array = &survey.heaviest;
    struct summary summary;

    store_fail(&plan->store,
               decode(plan_top(plan), &plan->options,
                      &(struct observer){.record = weigh_entry, .context = &survey}, &summary));

    struct layer *layer = array->number + 1 < survey.next.number ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer_fix(layer, (struct fix){.wording = FIX_NABLADB_MOVE,
                                  .numbers = {array->number},
                                  .offset = array->offset});
    layer_zero(layer, array->offset, array->size, 0);
    layer_copy(layer, survey.next.offset, array->offset, array->size, 0);
    move_states(plan, array->number, survey.next.number);
    (void)plan_push(plan, layer);
    return true;
}
