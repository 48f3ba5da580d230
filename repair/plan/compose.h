#ifndef REPAIR_PLAN_COMPOSE_H
#define REPAIR_PLAN_COMPOSE_H

#include "repair/plan/edit_log.h"

/* Appends to `out` the edits to the input of `lower` that give the result of `upper`, which edits
 * the result of `lower`. They do not overlap, and no two have the same offset. */
void compose_edits(const struct edit_log *lower, const struct edit_log *upper,
                   struct edit_log *out);

#endif
