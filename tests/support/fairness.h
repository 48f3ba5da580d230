/* What is not asked of a repair. It is either damage that cannot be seen, or damage that
 * would have turned another valid file into the same bytes. */
#ifndef TESTS_SUPPORT_FAIRNESS_H
#define TESTS_SUPPORT_FAIRNESS_H

#include "tests/support/accidents.h"

bool has_errors(enum family family, struct bytes file);

/* Whether this accident, on its own, gives an error or changes no record. */
bool is_seen_or_harmless(const struct specimen *specimen, const struct accident *accident,
                         bool is_only_one);

/* Whether a file with other records gives the same bytes, after accidents that are as likely. */
bool is_ambiguous(const struct specimen *specimen, const struct accident *accidents, size_t count);

/* Whether nothing is left to say what the indices of a table's records were. */
bool loses_numbers(const struct specimen *specimen, const struct accident *accident);

#endif
