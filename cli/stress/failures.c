#include "cli/stress/failures.h"

#include <stdlib.h>

/* To fail on a valid file is the graver fault. */
static bool is_better_example(const struct trial *a, const struct trial *b)
{
    if (a->is_valid != b->is_valid)
        return a->is_valid;
    return a->size != b->size ? a->size < b->size : a->number < b->number;
}

static bool take_example(struct failure *failure, const struct trial *trial)
{
    uint8_t *data = malloc(trial->size + 1);

    if (!data)
        return false;
    memcpy(data, trial->data, trial->size);
    free(failure->trial.data);
    failure->trial = *trial;
    failure->trial.data = data;
    failure->mutant_size = trial->size;
    return true;
}

static void drop_last(struct failures *failures)
{
    struct failure *last = failures->items[--failures->count];

    failures->omitted += last->count;
    free(last->trial.data);
    free(last);
}

bool failures_add(struct failures *failures, const struct trial *trial)
{
    size_t at = 0;
    int order = 1;

    while (at < failures->count
           && (order = compare_causes(&trial->cause, &failures->items[at]->trial.cause)) > 0)
        at++;
    if (order != 0) {
        struct failure *failure = calloc(1, sizeof *failure);

        if (!failure || !take_example(failure, trial)) {
            free(failure);
            return false;
        }
        for (size_t i = failures->count++; i > at; i--)
            failures->items[i] = failures->items[i - 1];
        failures->items[at] = failure;
    } else if (is_better_example(trial, &failures->items[at]->trial)
               && !take_example(failures->items[at], trial)) {
        return false;
    }
    failures->runs[trial->cause.kind]++;
    failures->items[at]->count++;
    if (failures->count > MOST_CAUSES)
        drop_last(failures);
    return true;
}

void failures_free(struct failures *failures)
{
    while (failures->count)
        drop_last(failures);
}
