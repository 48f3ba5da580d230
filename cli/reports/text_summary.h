#ifndef CLI_TEXT_SUMMARY_H
#define CLI_TEXT_SUMMARY_H

#include "cli/report.h"

/* The end of a text report: for many files, tables by format and by finding; then one line. */
void print_summary(struct output *out, const struct run *run, const struct totals *totals);

#endif
