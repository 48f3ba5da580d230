/* Damage for the census alone. Unlike the benchmark's it need not be fair, and it favours the
 * places where stories come close: headers, endings, the edges of records and other damage. */
#ifndef TESTS_DAMAGE_CENSUS_MISHAPS_H
#define TESTS_DAMAGE_CENSUS_MISHAPS_H

#include "tests/support/specimen.h"

/* Of any dialect, random or lifelike, with from 1 to about `most` records. */
struct specimen roll_specimen(enum family family, size_t most, struct dice *dice);

/* An offset in the specimen. */
size_t roll_place(const struct specimen *specimen, struct dice *dice);

/* Changes, wipes, drops, adds or repeats up to `most` bytes at `at`. */
struct bytes with_mishap(struct bytes file, size_t at, size_t most, struct dice *dice);

/* The specimen after one of the benchmark's accidents, whether that can be seen or not. */
struct bytes after_any_accident(const struct specimen *specimen, struct dice *dice);

/* The specimen as it was before some of its records were written. */
struct bytes older_version(const struct specimen *specimen, struct dice *dice);

#endif
