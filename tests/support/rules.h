/* What must hold for every repair, whatever its input. */
#ifndef TESTS_SUPPORT_RULES_H
#define TESTS_SUPPORT_RULES_H

#include "tests/support/run.h"

/* The first rule that the repair breaks, or "". */
const char *broken_rule(const struct repaired *repaired);

#endif
