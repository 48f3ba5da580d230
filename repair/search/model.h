/* What bytes are usual in each context, as learnt from a file's own sound records. */
#ifndef REPAIR_SEARCH_MODEL_H
#define REPAIR_SEARCH_MODEL_H

#include "repair/plan/spool.h"
#include "repair/search/cost.h"

enum {
    /* Chances are fractions of 2 to this power. */
    CHANCE_BITS = 24,
    EVEN_CHANCE = 1 << (CHANCE_BITS - 8)
};

struct histogram {
    uint16_t counts[256];
    uint32_t total;
    uint32_t distinct;
    uint32_t weight; /* the chance that each 256th of a count stands for; 0 while it is empty */
};

struct model {
    struct histogram *contexts;
    size_t count;
};

/* False, with the store's status set, if memory runs out. */
bool model_open(struct model *model, struct store *store, size_t contexts);
void model_close(struct model *model);

void model_learn(struct model *model, size_t context, uint8_t byte);

/* The more different bytes a context has had, the likelier a new one is (Witten and Bell). A byte
 * that was seen only once counts as new, since it may be the very one that is being judged. */
static inline uint32_t model_chance(const struct model *model, size_t context, uint8_t byte)
{
    const struct histogram *seen = &model->contexts[context];
    uint32_t count = seen->counts[byte];
    uint32_t chance = ((count - (count > 0)) * 256 + seen->distinct + 1) * seen->weight;
    bool is_like_noise = seen->distinct > 128 || 3 * seen->distinct >= 2 * seen->total;

    return is_like_noise && chance < EVEN_CHANCE ? EVEN_CHANCE : chance;
}

static inline cost cost_of_chance(uint32_t chance)
{
    return BITS(CHANCE_BITS) - cost_of_choice(chance);
}

#endif
