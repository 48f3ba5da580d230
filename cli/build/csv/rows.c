#include "cli/build/csv/rows.h"

#include "cli/text/encoding.h"
#include "cli/text/escape.h"

#define MOST_TEXT ((size_t)1 << 30)
#define NO_BREAK_SPACE "\xC2\xA0"

struct reading {
    struct build_text *text;
    struct text_buffer *rows; /* each is the number of its first line, its text and a NUL */
    uint64_t open_quote_line; /* or 0 */
    uint64_t utf8_line, code_page_line; /* the last that show each encoding; or 0 */
};

/* Only a quote at the start of a cell opens one; a doubled quote closes it and opens it again. */
static void follow_quotes(struct reading *reading, const char *line)
{
    bool may_open = true;

    for (const char *at = line; *at; at++) {
        if (*at == '"' && (reading->open_quote_line || may_open)) {
            reading->open_quote_line = reading->open_quote_line ? 0 : reading->text->lines.number;
            may_open = true;
        } else if (*at != ' ') {
            may_open = strchr(SEPARATORS, *at) != NULL;
        }
    }
}

/* Excel's plain "CSV" is in the system's code page, which the file does not name. */
static dbmend_status append_line(struct reading *reading, const struct text_buffer *line)
{
    uint64_t number = reading->text->lines.number;
    bool is_unicode = is_utf8(line->data, line->size);

    if (!is_unicode) {
        reading->code_page_line = number;
        build_warn(reading->text, number, 0,
                   "the text is not UTF-8, and was read as Windows-1252; if it is in another code "
                   "page, save it as UTF-8");
    } else if (count_characters(line->data, line->size) < line->size) {
        reading->utf8_line = number;
    }
    if (reading->utf8_line && reading->code_page_line)
        return build_refuse(reading->text, reading->code_page_line, 0,
                            "this line is not UTF-8, though others are; save the file as UTF-8");
    return (is_unicode ? text_append : append_windows_1252)(reading->rows, line->data, line->size,
                                                            MOST_TEXT);
}

static dbmend_status take_line(struct reading *reading)
{
    const struct line_reader *lines = &reading->text->lines;
    dbmend_status status = DBMEND_OK;

    if (!reading->open_quote_line) {
        if (!lines->line.data[strspn(lines->line.data, " " SEPARATORS)])
            return DBMEND_OK;
        status = text_append(reading->rows, &lines->number, sizeof lines->number, MOST_TEXT);
    }
    if (status == DBMEND_OK)
        status = append_line(reading, &lines->line);
    follow_quotes(reading, lines->line.data);
    if (status == DBMEND_OK)
        status = text_append(reading->rows, reading->open_quote_line ? "\n" : "", 1, MOST_TEXT);
    if (status != DBMEND_RECORD_LIMIT)
        return status;
    reading->text->result->is_past_limit = true;
    return build_refuse(reading->text, lines->number, 0,
                        "the table is larger than the limit of 1 GiB");
}

dbmend_status read_rows(struct build_text *text, struct text_buffer *rows)
{
    struct reading reading = {.text = text, .rows = rows};
    dbmend_status status = DBMEND_OK;

    while (status == DBMEND_OK && build_next_line(text, &status))
        status = take_line(&reading);
    if (status == DBMEND_OK && reading.open_quote_line)
        return build_refuse(text, reading.open_quote_line, 0,
                            "a quote that opens here is never closed");
    return status;
}

bool next_row(const struct text_buffer *rows, size_t *at, struct row *row)
{
    if (*at >= rows->size)
        return false;
    memcpy(&row->line, rows->data + *at, sizeof row->line);
    row->text = rows->data + *at + sizeof row->line;
    *at += sizeof row->line + strlen(row->text) + 1;
    return true;
}

static size_t blank_length(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

char *trim(char *text)
{
    while (blank_length(text))
        text += blank_length(text);

    char *end = text;

    for (char *at = text; *at;) {
        size_t blank = blank_length(at);

        at += blank ? blank : 1;
        end = blank ? end : at;
    }
    *end = '\0';
    return text;
}

char *cut_cell(char **rest, char separator)
{
    char *cell = *rest + strspn(*rest, " ");
    bool is_quoted = *cell == '"';
    char *from = cell + is_quoted;
    char *to = cell;

    for (; *from && (is_quoted || *from != separator); from++) {
        if (is_quoted && *from == '"' && from[1] != '"') {
            is_quoted = false;
            continue;
        }
        from += is_quoted && *from == '"';
        *to++ = *from;
    }
    *rest = *from ? from + 1 : NULL;
    *to = '\0';
    return trim(cell);
}
