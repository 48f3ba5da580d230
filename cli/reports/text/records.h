/* What follows the headline of a damaged file: the records that are not intact, and the map. */
#ifndef CLI_REPORTS_TEXT_RECORDS_H
#define CLI_REPORTS_TEXT_RECORDS_H

#include "cli/reports/report.h"

void print_records(struct output *out, const struct run *run, const struct file_report *file);

#endif
