/* Which bytes of a specimen an accident takes with it. */
#ifndef TESTS_SUPPORT_HIT_H
#define TESTS_SUPPORT_HIT_H

#include "tests/support/accidents.h"

/* Those that it overlaps, and those where it could as well have happened. */
struct span hit_by(const struct specimen *specimen, const struct accident *accident);

#endif
