#ifndef FUZZ_RECOVERY_SURVEY_H
#define FUZZ_RECOVERY_SURVEY_H

#include "tests/support/specimen.h"

enum {
    /* Repair learns from the sound records, so a file needs a few. */
    LEAST_RECORDS = 6
};

/* Makes a specimen of any valid file of this family with enough records; false for other bytes.
 * A table with warnings is none: its slots may have slipped already, which repair rightly undoes.
 */
bool survey_file(struct bytes file, enum family family, struct specimen *specimen);

#endif
