/* Records as a table for a spreadsheet: a row for each, and a column for each of their keys. */
#ifndef CLI_DUMP_CSV_H
#define CLI_DUMP_CSV_H

#include "cli/dump/states.h"
#include "cli/files/output.h"

/* With its number from 1, the heading of a column that has no name. */
#define UNNAMED_COLUMN "value"

/* Reads `source` twice, first to find the columns, and replaces the record callback of `options`.
 * `states` adds their column, and may be NULL.
 * Fails as dbmend_check does; DBMEND_STOPPED stands for a failure of `out` or of `states`. */
dbmend_status print_csv(struct output *out, const dbmend_source *source,
                        const dbmend_format *format, dbmend_options *options,
                        struct state_cursor *states, dbmend_report **report);

#endif
