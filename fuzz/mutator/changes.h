/* Changes to records and fields, for any format. */
#ifndef FUZZ_MUTATOR_CHANGES_H
#define FUZZ_MUTATOR_CHANGES_H

#include "fuzz/mutator/shaper.h"

/* Makes one change at random, and leaves the checksum. False if the one it chose does not apply. */
bool change_something(struct mutation *mutation);

/* Replaces the whole file. */
bool start_afresh(struct mutation *mutation);

#endif
