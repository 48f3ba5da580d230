#ifndef REPAIR_STEPS_ORDER_H
#define REPAIR_STEPS_ORDER_H

#include "repair/plan/plan.h"

/* The first step. It gives the input's findings to the caller. */
void check_input(dbmend_plan *plan);

/* After that: whether other copies could be of use. */
bool may_need_copies(const dbmend_plan *plan);

/* Adds the layers of the cheapest story, and sets the states; or stops the plan. */
void make_layers(dbmend_plan *plan);

#endif
