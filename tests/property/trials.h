#ifndef TESTS_PROPERTY_TRIALS_H
#define TESTS_PROPERTY_TRIALS_H

#include "tests/support/score.h"
#include "tests/support/test.h"

/* Calls `test` with `seeds` damaged files for each format and kind of damage. */
void for_each_trial(size_t seeds, size_t most_records, void (*test)(const struct trial *trial));

/* Fails with the trial's name and bytes, unless `complaint` is "". */
void assert_in_trial(const struct trial *trial, const char *complaint);

#endif
