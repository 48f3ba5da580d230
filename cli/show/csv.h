/* Records as a table for a spreadsheet: a row for each, and a column for each of their keys. */
#ifndef CLI_SHOW_CSV_H
#define CLI_SHOW_CSV_H

#include <dbmend/core.h>

#include "cli/output.h"

/* Reads `source` twice, first to find the columns, and replaces the record callback of `options`.
 * Fails as dbmend_check does; DBMEND_STOPPED stands for a failure of `out`. */
dbmend_status print_csv(struct output *out, const dbmend_source *source, dbmend_options *options,
                        dbmend_report **report);

#endif
