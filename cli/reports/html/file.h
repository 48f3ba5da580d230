#ifndef CLI_REPORTS_HTML_FILE_H
#define CLI_REPORTS_HTML_FILE_H

#include "cli/reports/report.h"

/* A file's row, which opens to its records, plots, fixes and findings if it has any. */
void print_html_file(struct output *out, const struct run *run, const struct file_report *file);

#endif
