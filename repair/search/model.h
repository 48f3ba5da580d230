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
    /* Chances: */
    uint32_t of_new;
    uint32_t of_count; /* for each time that a byte came again */
    uint32_t least;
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
    uint32_t chance = seen->of_new + (count - (count > 0)) * seen->of_count;

    return (uint32_t)max_u64(chance, seen->least);
}

static inline cost cost_of_chance(uint32_t chance)
{
    return BITS(CHANCE_BITS) - cost_of_choice(chance);
}

#endif
