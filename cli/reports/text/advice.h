/* The end of a file's text report: what cannot be known, and what to do next. */
#ifndef CLI_REPORTS_TEXT_ADVICE_H
#define CLI_REPORTS_TEXT_ADVICE_H

#include "cli/reports/text/fixes.h"

void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        const struct review *review);
void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         const struct review *review);

/* What to do with a find of carve, as a command or in words, on no line of its own. */
void print_next_step(struct output *out, const struct run *run, const struct file_report *file);

void advise_after_empty_scan(struct output *out, const struct run *run);

#endif
