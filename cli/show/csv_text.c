#include "cli/show/csv_text.h"

#include "cli/escape.h"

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
