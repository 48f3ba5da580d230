#ifndef TESTS_UNIT_FINDINGS_PROVOKE_H
#define TESTS_UNIT_FINDINGS_PROVOKE_H

#include "tests/unit/samples.h"

/* The arguments are a file, and other members of a job. The findings are as in struct checked, and
 * are the same from a buffer, from a reader with a small window, and from a pipe. */
#define assert_findings(expected, ...) \
    assert_string_equal(provoke((struct job){.input = __VA_ARGS__}), expected)

const char *provoke(struct job job);

/* For the codes that only a repair can tell: its claims, as in struct repaired. */
#define provoke_fixes(...) provoke_repair((struct job){.input = __VA_ARGS__})
const char *provoke_repair(struct job job);

#endif
