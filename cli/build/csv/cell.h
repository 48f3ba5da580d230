/* A cell as a value of a table's column. What one cell leaves open, such as whether 1,234 is above
 * a thousand, the file's other cells may settle. */
#ifndef CLI_BUILD_CSV_CELL_H
#define CLI_BUILD_CSV_CELL_H

#include "cli/build/csv/number.h"
#include "cli/build/csv/sheet.h"

/* Set the sheet, and leave the rest zero. */
struct cell_reader {
    const struct sheet *sheet;
    unsigned marks;        /* the decimal marks that some cell needs */
    bool has_long_numbers; /* of more digits than a spreadsheet keeps */
    struct number number;  /* holds the text of the last value */
};

/* Call this for every row, before any is read. */
void study_value(struct cell_reader *reader, const struct wanted_column *column, dbmend_kind kind);

/* Gives DBMEND_NULL for an empty cell, and fails with DBMEND_BAD_RECORD. */
dbmend_status read_value(struct cell_reader *reader, const struct wanted_column *column,
                         dbmend_kind kind, dbmend_value *value);

#endif
