#ifndef REPAIR_WARNINGS_H
#define REPAIR_WARNINGS_H

#include "repair/plan/plan.h"

/* Adds a layer with the cures that the decoder gives for the top's warnings. */
void cure_warnings(dbmend_plan *plan);

#endif
