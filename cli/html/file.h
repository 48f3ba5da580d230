#ifndef CLI_HTML_FILE_H
#define CLI_HTML_FILE_H

#include "cli/report.h"

/* A file's row, which opens to its map, findings and fixes if it has any. */
void print_html_file(struct output *out, const struct run *run, const struct file_report *file);

#endif
