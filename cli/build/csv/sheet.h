/* A CSV file whose headings are matched to the columns that a database wants. */
#ifndef CLI_BUILD_CSV_SHEET_H
#define CLI_BUILD_CSV_SHEET_H

#include <string.h>

#include "cli/build/csv/rows.h"

#define ABSENT SIZE_MAX

struct wanted_column {
    const char *name;
    size_t name_size;
    bool is_optional;
    size_t position;  /* among the file's columns, from 0; ABSENT until it is found */
    const char *cell; /* in the row at hand; "" if it has none */
};

static inline struct wanted_column column_named(const char *name, bool is_optional)
{
    return (struct wanted_column){name, strlen(name), is_optional, ABSENT, ""};
}

/* An apostrophe in front keeps a cell from being taken for a formula or a number. */
static inline const char *cell_text(const struct wanted_column *column)
{
    return column->cell + (column->cell[0] == '\'');
}

struct sheet {
    /* Set these, and leave the rest zero. Of columns with one name, the last are matched first. */
    struct build_text *text;
    struct wanted_column *columns;
    size_t count;

    struct text_buffer rows;
    char separator;
    uint64_t heading_line;
    size_t width;
    struct wanted_column **by_position; /* NULL for a column without a heading */
    struct wanted_column unwanted;      /* takes the cells of columns that are left out */
    size_t first_row, next_row;
    uint64_t line;           /* of the row at hand */
    struct text_buffer copy; /* which its cells point into */
};

/* Reads the text to its end, and finds the headings. Call sheet_close either way. */
dbmend_status sheet_open(struct sheet *sheet);
void sheet_close(struct sheet *sheet);

/* Sets each column's cell from the next row that is not empty. False at the end, after which it
 * starts again, or if `*status` is a failure. */
bool sheet_next_row(struct sheet *sheet, dbmend_status *status);

/* Points the result's mistake at a column. */
void sheet_blame(const struct sheet *sheet, const struct wanted_column *column);

/* Refuses a cell of the row at hand: `reason` follows its quoted text. */
dbmend_status sheet_refuse(const struct sheet *sheet, const struct wanted_column *column,
                           const char *reason);

#endif
