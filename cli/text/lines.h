/* Splits text, as editors save it, into lines of UTF-8: it may be UTF-8, UTF-16 or UTF-32, and its
 * lines may end in LF, CRLF or CR. */
#ifndef CLI_TEXT_LINES_H
#define CLI_TEXT_LINES_H

#include "cli/text/buffer.h"

enum line_form {
    LINES_ASCII_FIRST, /* zero bytes around its first character show an encoding without a mark */
    LINES_MARKED,      /* UTF-8, unless a byte-order mark says otherwise */
    LINES_NUL_ENDED    /* no text: any bytes, up to each NUL */
};

enum {
    LINES_CHUNK = 16 << 10
};

struct line_reader {
    /* Set these, and leave the rest zero. */
    dbmend_read_fn *read;
    void *source;
    enum line_form form;
    size_t longest;

    /* The line at hand, without its end or a byte-order mark, and its number from 1. */
    struct text_buffer line;
    uint64_t number;

    /* That of text_append, DBMEND_READ_FAILED, or DBMEND_BAD_ARGUMENT for half a character. */
    dbmend_status status;

    size_t unit; /* 0 until the encoding is known */
    bool is_big_endian;
    bool after_return;
    bool has_ended;
    bool is_ill_formed; /* behind what is decoded */
    uint32_t high_surrogate;
    size_t raw_size, decoded_at, decoded_size;
    uint8_t raw[LINES_CHUNK];
    char decoded[2 * LINES_CHUNK];
};

/* False at the end, or if `status` is a failure. What follows the last line end is a line too. */
bool next_line(struct line_reader *reader);
void line_reader_free(struct line_reader *reader);

/* A dbmend_read_fn over text in memory, whose context is a struct text_span. */
struct text_span {
    const char *data;
    size_t size;
};

bool read_span(void *context, void *buffer, size_t size, size_t *got);

#endif
