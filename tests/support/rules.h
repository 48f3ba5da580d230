/* What must hold for every check and repair, whatever its input. */
#ifndef TESTS_SUPPORT_RULES_H
#define TESTS_SUPPORT_RULES_H

#include "tests/support/run.h"

/* The first rule that the repair breaks, or "". */
const char *broken_rule(const struct repaired *repaired);

/* How a check's results depend on windows, pipes or its callbacks; "" as they should not. */
const char *difference_by_delivery(struct job job);

#endif
