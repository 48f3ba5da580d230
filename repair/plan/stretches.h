/* Stretches of a source, in their order, and where they lie above or below a layer. */
#ifndef REPAIR_PLAN_STRETCHES_H
#define REPAIR_PLAN_STRETCHES_H

#include "repair/plan/layer.h"

struct stretch {
    uint64_t start;
    uint64_t end;
};

static inline uint64_t size_of(struct stretch stretch)
{
    return stretch.end - stretch.start;
}

/* One without bytes stands for the place between two. */
struct stretch_set {
    struct store *store;
    struct stretch *list;
    size_t count;
    size_t capacity;
};

/* Leaves them empty. */
void stretch_set_free(struct stretch_set *stretches);

/* Joins it to the last if they touch. After one that is out of order, call stretch_set_sort. */
void stretch_set_add(struct stretch_set *stretches, struct stretch stretch);
void stretch_set_sort(struct stretch_set *stretches);

/* The number of the first that ends behind `at`; or their count. */
size_t stretch_set_find(const struct stretch_set *stretches, uint64_t at);

/* How many bytes of `stretch` lie in them. */
uint64_t stretch_set_overlap(const struct stretch_set *stretches, struct stretch stretch);

/* Whether one of them is no further from `stretch` than `margin`. */
bool stretch_set_reach(const struct stretch_set *stretches, struct stretch stretch,
                       uint64_t margin);

/* Moves them from the source below a layer to its result. What the layer writes in their place is
 * part of them, unless it is a loan. */
void stretch_set_raise(struct stretch_set *stretches, const struct layer *layer);

/* Moves them from a layer's result to the source below, and adds what the layer changes there. */
void stretch_set_lower(struct stretch_set *stretches, const struct layer *layer);

#endif
