#include "cli/reports/html/markup.h"

#include <inttypes.h>

#include "cli/text/escape.h"

enum {
    ROW = 16,
    MOST_ROWS = 4
};

struct excerpt {
    uint64_t start;
    unsigned char bytes[MOST_ROWS * ROW];
    size_t size;
    size_t first, end; /* of the marked bytes */
};

static const char *entity_of(char character)
{
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    default:
        return NULL;
    }
}

void output_html(struct output *out, const char *text, size_t size)
{
    size_t start = 0;

    for (size_t at = 0; at < size; at++) {
        if (entity_of(text[at])) {
            output_terminal(out, text + start, at - start);
            output_text(out, entity_of(text[at]));
            start = at + 1;
        }
    }
    output_terminal(out, text + start, size - start);
}

void output_html_text(struct output *out, const char *text)
{
    output_html(out, text, strlen(text));
}

void output_html_isolated(struct output *out, const char *text, size_t size)
{
    output_text(out, "<bdi>");
    output_html(out, text, size);
    output_text(out, "</bdi>");
}

void print_html_detail(struct output *out, const char *lead, const char *text)
{
    if (text) {
        output_text(out, lead);
        output_html_text(out, text);
    }
}

static void print_byte(struct output *out, const unsigned char *byte, bool is_hex)
{
    if (is_hex)
        output_hex(out, byte, 1);
    else
        output_html(out, *byte >= ' ' && *byte <= '~' ? (const char *)byte : ".", 1);
}

static void print_column(struct output *out, const struct excerpt *excerpt, size_t row, bool is_hex)
{
    size_t end = row + ROW < excerpt->size ? row + ROW : excerpt->size;
    bool is_gap = is_hex && excerpt->first == excerpt->end;

    for (size_t at = row; at < end; at++) {
        bool is_marked = at >= excerpt->first && at < excerpt->end;

        if (is_hex)
            output_text(out, is_gap && at == excerpt->first ? "<mark>|</mark>" : " ");
        if (is_marked && (at == row || at == excerpt->first))
            output_text(out, "<mark>");
        print_byte(out, &excerpt->bytes[at], is_hex);
        if (is_marked && (at + 1 == end || at + 1 == excerpt->end))
            output_text(out, "</mark>");
    }
    if (is_hex) {
        bool ends_in_gap = is_gap && end == excerpt->size && end == excerpt->first;

        output_text(out, ends_in_gap ? "<mark>|</mark>" : " ");
        output_repeat(out, ' ', 3 * (row + ROW - end) + 1);
    }
}

static size_t clamp(uint64_t value, size_t most)
{
    return value < most ? (size_t)value : most;
}

void output_html_bytes(struct output *out, const dbmend_source *source, uint64_t offset,
                       uint64_t length)
{
    uint64_t size = dbmend_source_size(source);
    struct excerpt excerpt = {.start = offset < ROW ? 0 : (offset / ROW - 1) * ROW};
    uint64_t end = ((offset + length + ROW - 1) / ROW + 1) * ROW;

    if (offset > size)
        return;
    excerpt.size = clamp((end < size ? end : size) - excerpt.start, sizeof excerpt.bytes);
    excerpt.first = clamp(offset - excerpt.start, excerpt.size);
    excerpt.end = clamp(offset + length - excerpt.start, excerpt.size);
    if (dbmend_source_read(source, excerpt.start, excerpt.bytes, excerpt.size) != DBMEND_OK) {
        output_text(out, "The bytes could not be read again.");
        return;
    }
    for (size_t row = 0; row < excerpt.size; row += ROW) {
        output_format(out, "%08" PRIx64 " ", excerpt.start + row);
        print_column(out, &excerpt, row, true);
        print_column(out, &excerpt, row, false);
        output_char(out, '\n');
    }
    if (length > excerpt.end - excerpt.first) {
        output_text(out, "<mark>and ");
        output_count(out, length - (excerpt.end - excerpt.first), "more byte");
        output_text(out, "</mark>");
    }
}
