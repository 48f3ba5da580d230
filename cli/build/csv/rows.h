/* The rows of a CSV file, and their cells. All rows are held, since any of them may show how the
 * file writes its numbers and dates. */
#ifndef CLI_BUILD_CSV_ROWS_H
#define CLI_BUILD_CSV_ROWS_H

#include "cli/build/text.h"

#define SEPARATORS ",;\t|"

struct row {
    uint64_t line;
    const char *text;
};

/* Fills a zeroed buffer with the rows that are not blank, as UTF-8. The caller frees its data. */
dbmend_status read_rows(struct build_text *text, struct text_buffer *rows);

/* Gives the row at `*at`, which starts as 0, and moves on. False at the end. */
bool next_row(const struct text_buffer *rows, size_t *at, struct row *row);

/* Cuts the first cell from `*rest`, in place, and returns it without its quotes or the blanks
 * around it. `*rest` is NULL after the last. */
char *cut_cell(char **rest, char separator);

/* Drops the blanks around a text, in place. */
char *trim(char *text);

#endif
