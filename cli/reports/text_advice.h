/* The end of a file's text report: what cannot be known, and what to do next. */
#ifndef CLI_TEXT_ADVICE_H
#define CLI_TEXT_ADVICE_H

#include "cli/reports/text_fixes.h"

void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        const struct review *review);
void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         const struct review *review);

#endif
