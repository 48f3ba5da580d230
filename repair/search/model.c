#include "repair/search/model.h"

#include <stdlib.h>

enum {
    /* More would add little, and would round the weights too coarsely. */
    MOST_COUNTED = 1023
};

bool model_open(struct model *model, struct store *store, size_t contexts)
{
    *model = (struct model){calloc(contexts, sizeof *model->contexts), contexts};
    if (!model->contexts)
        store_fail(store, DBMEND_NO_MEMORY);
    for (size_t i = 0; model->contexts && i < contexts; i++)
        model->contexts[i].least = EVEN_CHANCE;
    return model->contexts != NULL;
}

void model_close(struct model *model)
{
    free(model->contexts);
    model->contexts = NULL;
}

void model_learn(struct model *model, size_t context, uint8_t byte)
{
    struct histogram *seen = &model->contexts[context];

    if (seen->total == MOST_COUNTED)
        return;
    seen->distinct += seen->counts[byte]++ == 0;

    uint32_t weight = (1U << (CHANCE_BITS - 8)) / (++seen->total + seen->distinct);
    bool is_like_noise = seen->distinct > 128 || 3 * seen->distinct >= 2 * seen->total;

    seen->of_new = (seen->distinct + 1) * weight;
    seen->of_count = 256 * weight;
    seen->least = is_like_noise ? EVEN_CHANCE : 0;
}
