/* A stretch as the user knows its records: by name, by index and time, or by number. */
#ifndef CLI_REPORTS_STRETCH_TEXT_H
#define CLI_REPORTS_STRETCH_TEXT_H

#include "cli/reports/assessment.h"

/* Writes text from a file so that it stays text. */
typedef void escape_fn(struct output *out, const char *text, size_t size);

/* `records 441 to 449, 2023-11-15 05:34:00 to 05:42:00 UTC`, or `entry 7 "ls"`. */
void print_stretch(struct output *out, escape_fn *escape, const struct assessment *assessment,
                   dbmend_state state, const struct stretch *stretch);

#endif
