#include "cli/reports/text/finding.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/text/escape.h"
#include "cli/text/words.h"

enum {
    ROW = 16,
    LONGEST_NAME = 60
};

void print_range_heading(struct output *out, bool color, const char *path, struct mark mark)
{
    set_paint(out, color, PAINT_BOLD);
    output_terminal_text(out, path);
    if (mark.offset != UINT64_MAX)
        output_format(out, ":0x%" PRIx64, mark.offset);
    if (mark.length > 1)
        output_format(out, "-0x%" PRIx64, mark.offset + mark.length - 1);
    output_text(out, ": ");
    output_painted(out, color, mark.paint, mark.label);
    output_text(out, ": ");
}

void print_heading(struct output *out, bool color, const char *path, uint64_t offset,
                   enum paint paint, const char *label)
{
    print_range_heading(out, color, path, (struct mark){offset, 0, paint, label});
}

void print_omission(struct output *out, uint64_t count, const char *what)
{
    if (count)
        output_format(out, "  %s not listed: %" PRIu64 " (--max-findings 0 lists all)\n", what,
                      count);
}

struct row {
    uint64_t offset;
    unsigned char bytes[ROW];
    size_t size;
    size_t first, end; /* the marked columns */
};

/* Returns the column where the bytes start. */
static size_t print_row(struct output *out, bool color, const struct row *row, struct mark mark)
{
    char address[24];
    int indent = snprintf(address, sizeof address, "  %08" PRIx64 "  ", row->offset);

    output_painted(out, color, PAINT_FAINT, address);
    for (size_t i = 0; i < row->size; i++) {
        bool is_marked = mark.length && i >= row->first && i < row->end;

        set_paint(out, color && is_marked, mark.paint);
        output_hex(out, &row->bytes[i], 1);
        set_paint(out, color && is_marked, PAINT_PLAIN);
        output_char(out, ' ');
    }
    output_repeat(out, ' ', 3 * (ROW - row->size) + 1);
    for (size_t i = 0; i < row->size; i++)
        output_char(out,
                    (char)(row->bytes[i] >= ' ' && row->bytes[i] <= '~' ? row->bytes[i] : '.'));
    output_char(out, '\n');
    return (size_t)indent;
}

static void print_carets(struct output *out, bool color, const struct row *row, struct mark mark,
                         size_t indent)
{
    uint64_t beyond = mark.offset + mark.length - (row->offset + row->end);

    output_repeat(out, ' ', indent + 3 * row->first);
    set_paint(out, color, mark.paint);
    output_repeat(out, '^', mark.length ? 3 * (row->end - row->first) - 1 : 1);
    if (beyond) {
        output_text(out, " and ");
        output_count(out, beyond, "more byte");
    }
    if (mark.label) {
        output_text(out, beyond ? "; " : " ");
        output_text(out, mark.label);
    }
    set_paint(out, color, PAINT_PLAIN);
    output_char(out, '\n');
}

void print_excerpt(struct output *out, bool color, const dbmend_source *source, struct mark mark)
{
    uint64_t size = dbmend_source_size(source);

    if (!size || mark.offset > size)
        return;

    /* A gap at the very end is marked behind the last row. */
    struct row row = {.offset = (mark.offset - (mark.offset == size)) / ROW * ROW};

    row.size = size - row.offset < ROW ? (size_t)(size - row.offset) : ROW;
    row.first = (size_t)(mark.offset - row.offset);
    row.end = mark.length < row.size - row.first ? row.first + (size_t)mark.length : row.size;
    if (dbmend_source_read(source, row.offset, row.bytes, row.size) == DBMEND_OK)
        print_carets(out, color, &row, mark, print_row(out, color, &row, mark));
}

static void print_where(struct output *out, const dbmend_finding *finding)
{
    if (strcmp(finding->where, "file") == 0 || strcmp(finding->where, "end") == 0)
        return;
    output_text(out, "  in ");
    output_text(out, finding->where);
    if (finding->name) {
        size_t size = finding->name->as.bytes.size;

        output_text(out, strchr(finding->where, '.') ? " of \"" : " \"");
        output_terminal(out, finding->name->as.bytes.data,
                        size < LONGEST_NAME ? size : LONGEST_NAME);
        output_text(out, size > LONGEST_NAME ? "...\"" : "\"");
    }
    output_char(out, '\n');
}

void print_finding(struct output *out, bool color, const char *path, const dbmend_source *source,
                   const dbmend_finding *finding)
{
    dbmend_severity severity = finding->code->severity;
    struct mark mark = {finding->offset, finding->length,
                        severity == DBMEND_ERROR ? PAINT_RED : PAINT_YELLOW, NULL};
    char label[128];

    print_heading(out, color, path, finding->offset, mark.paint, severity_name(severity));
    output_format(out, "%s [%s]\n", finding->message, finding->code->name);
    print_where(out, finding);
    if (!source)
        return;
    if (finding->offset == dbmend_source_size(source)) {
        mark.label = "the file ends here";
    } else if (finding->expected) {
        (void)snprintf(label, sizeof label, "expected %s", finding->expected);
        mark.label = label;
    }
    print_excerpt(out, color, source, mark);
}
