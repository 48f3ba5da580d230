/* The places in a file's bytes: its findings, and the fixes with the bytes before and after. */
#ifndef CLI_REPORTS_HTML_PLACES_H
#define CLI_REPORTS_HTML_PLACES_H

#include "cli/reports/report.h"

void print_html_findings(struct output *out, const struct file_report *file);

/* The file's plan has a result. */
void print_html_fixes(struct output *out, const struct run *run, const struct file_report *file);

#endif
