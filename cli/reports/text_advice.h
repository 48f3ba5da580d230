/* The end of a file's text report: what cannot be known, and what to do next. */
#ifndef CLI_TEXT_ADVICE_H
#define CLI_TEXT_ADVICE_H

#include "cli/report.h"

/* `weakest` is the confidence of the plan's least sure fix. */
void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        dbmend_confidence weakest);
void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         dbmend_confidence weakest);

#endif
