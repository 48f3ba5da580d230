#ifndef CLI_REPORTS_TEXT_SUMMARY_H
#define CLI_REPORTS_TEXT_SUMMARY_H

#include "cli/reports/report.h"

/* The end of a text report: for many files, tables by format and by finding; then one line. */
void print_summary(struct output *out, const struct run *run, const struct totals *totals);

/* Only that line, with the records that repair brings back. */
void print_totals(struct output *out, const struct run *run, const struct totals *totals);

#endif
