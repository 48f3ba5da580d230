/* A cell as the time of a table's record. A spreadsheet may have dropped its seconds, or put its
 * day and month in either order; the row's index, the table's steps and the other rows settle that.
 */
#ifndef CLI_BUILD_CSV_TIME_CELL_H
#define CLI_BUILD_CSV_TIME_CELL_H

#include "cli/build/csv/sheet.h"
#include "cli/formats/header.h"

/* Leave `ruled_out` zero. */
struct time_reader {
    const struct sheet *sheet;
    const struct header *header;
    const struct wanted_column *time;
    unsigned ruled_out; /* the readings of a date that fail some row */
};

/* Call this for every row, before any is read. `index` is the row's, or negative. */
void study_time(struct time_reader *reader, int64_t index);

/* Gives DBMEND_NULL where the index says it all, and fails with DBMEND_BAD_RECORD. */
dbmend_status read_time(const struct time_reader *reader, int64_t index, dbmend_value *value);

#endif
