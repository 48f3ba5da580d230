/* What sanitizers and the run-time systems of languages print when a program goes wrong. */
#ifndef CLI_STRESS_CRASH_REPORTS_H
#define CLI_STRESS_CRASH_REPORTS_H

#include <stdbool.h>

#include "cli/stress/phrase.h"

/* The line of `text` at which the first report starts, or NULL. */
const char *find_crash_report(const char *text);

/* Adds to `name` what is the same each time that fault is hit, and to `detail` what else the report
 * says of it. False if there is no report. */
bool read_crash_report(const char *text, struct phrase *name, struct phrase *detail);

#endif
