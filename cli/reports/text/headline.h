/* The line that opens a file's report: its status, and what that means for its records. */
#ifndef CLI_REPORTS_TEXT_HEADLINE_H
#define CLI_REPORTS_TEXT_HEADLINE_H

#include "cli/reports/report.h"

void print_headline(struct output *out, const struct run *run, const struct file_report *file);

/* "CYDB (padded slots)" */
void print_format(struct output *out, const dbmend_report *report);

#endif
