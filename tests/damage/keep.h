/* Saves the cases that fall short, for a closer look. */
#ifndef TESTS_DAMAGE_KEEP_H
#define TESTS_DAMAGE_KEEP_H

#include "tests/support/trial.h"

/* Writes the damaged file, the original and any reference into `folder`, and one line to standard
 * error. False, with a message, if a file cannot be written. */
bool keep_case(const char *folder, const struct trial *trial, const struct repaired *repaired,
               const char *complaint);

#endif
