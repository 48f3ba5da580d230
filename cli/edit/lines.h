/* Splits text, as editors save it, into lines of UTF-8: it may be UTF-8, UTF-16 or UTF-32, with or
 * without a byte-order mark, and its lines may end in LF, CRLF or CR. */
#ifndef CLI_EDIT_LINES_H
#define CLI_EDIT_LINES_H

#include <dbmend/core.h>

#define LONGEST_LINE_MIB 128

/* Bytes that grow, up to the longest line. A zeroed one is empty. */
struct text {
    char *data;
    size_t size;
    size_t capacity;
};

/* Fails with DBMEND_NO_MEMORY or DBMEND_RECORD_LIMIT. */
dbmend_status text_append(struct text *text, const void *data, size_t size);

/* A line comes without its end, its byte-order mark, or blanks at its end. */
typedef dbmend_status line_fn(void *context, uint64_t number, const char *line, size_t size);

/* Reads to the end, or to the first line that `on_line` fails on. `*number` is the line where it
 * ended, from 1. Also fails as text_append does, or with DBMEND_READ_FAILED; or with
 * DBMEND_BAD_ARGUMENT, where UTF-16 or UTF-32 text has half a character. */
dbmend_status read_lines(dbmend_read_fn *read, void *source, line_fn *on_line, void *context,
                         uint64_t *number);

#endif
