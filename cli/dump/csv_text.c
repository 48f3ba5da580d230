#include "cli/dump/csv_text.h"

#include <ctype.h>
#include <stdlib.h>

#include "cli/text/encoding.h"
#include "cli/text/escape.h"

/* Some spreadsheets trim blanks and quotes first, and some take the full-width signs too. */
static bool starts_like_formula(const char *text, size_t size)
{
    enum {
        FULL_WIDTH = 0xFEE0
    };
    uint32_t first = ' ';

    for (size_t at = 0; at < size && (first == ' ' || first == '"');)
        at += next_character(text + at, size - at, &first);
    if (first > FULL_WIDTH)
        first -= FULL_WIDTH;
    return first == '=' || first == '+' || first == '-' || first == '@' || first == '\t';
}

/* A spreadsheet that splits at semicolons or tabs, as in much of Europe, does not see that a quote
 * behind a comma opens a cell. To it, a new cell starts behind each of these. */
static bool may_end_cell(char character)
{
    return character == ';' || character == '\t' || character == '\n';
}

void output_csv_text(struct output *out, const char *text, size_t size, bool starts_cell)
{
    size_t start = 0;

    if (starts_cell && starts_like_formula(text, size))
        output_char(out, '\'');
    for (size_t at = 0; at < size; at++) {
        bool is_in_crlf = text[at] == '\r' && at + 1 < size && text[at + 1] == '\n';

        if (text[at] != '"' && !may_end_cell(text[at]) && !is_in_crlf)
            continue;
        output_terminal(out, text + start, at - start);
        output_repeat(out, text[at], text[at] == '"' ? 2 : 1);
        start = at + 1;
        if (may_end_cell(text[at]) && starts_like_formula(text + start, size - start))
            output_char(out, '\'');
    }
    output_terminal(out, text + start, size - start);
}

void output_csv_cell(struct output *out, const char *text, size_t size)
{
    /* Quotes also tell an empty text from a null. */
    bool needs_quotes = size == 0;

    for (size_t i = 0; i < size && !needs_quotes; i++)
        needs_quotes = text[i] == ',' || text[i] == '"' || text[i] == ' ' || may_end_cell(text[i]);
    output_repeat(out, '"', needs_quotes);
    output_csv_text(out, text, size, true);
    output_repeat(out, '"', needs_quotes);
}

/* The number behind \x or \u, if `text` starts so; otherwise 0. */
static uint32_t escaped_number(const char *text, char letter, size_t digits)
{
    char hex[5] = "";

    if (text[0] != '\\' || text[1] != letter)
        return 0;
    for (size_t i = 0; i < digits; i++) {
        if (!isxdigit((unsigned char)text[2 + i]))
            return 0;
        hex[i] = text[2 + i];
    }
    return (uint32_t)strtoul(hex, NULL, 16);
}

void unescape_csv_text(char *text)
{
    const char *end = text + strlen(text);
    char *to = text;

    for (bool starts_cell = true; text < end;) {
        uint32_t byte = escaped_number(text, 'x', 2);
        uint32_t character = escaped_number(text, 'u', 4);
        bool is_guard =
            starts_cell && *text == '\'' && starts_like_formula(text + 1, (size_t)(end - text) - 1);

        starts_cell = may_end_cell(*text);
        if (is_guard) {
            text++;
        } else if (byte && (byte < ' ' || byte > '~')) {
            *to++ = (char)byte;
            text += 4;
        } else if (character && is_unprintable(character)) {
            to = write_character(to, character);
            text += 6;
        } else {
            *to++ = *text++;
        }
    }
    *to = '\0';
}
