#include "cli/inspect/field_view.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/text/escape.h"
#include "cli/text/value.h"
#include "cli/text/words.h"

enum {
    ROW = 8,
    OFFSET_WIDTH = 10,
    BYTES_WIDTH = 3 * ROW + 1,
    WHERE_WIDTH = 28,
    LEADING_ROWS = 4,
    LONGEST_TEXT = 60
};

/* Bytes with one meaning: a field, or a gap between fields. */
struct span {
    uint64_t start, end;
    const dbmend_field *field; /* NULL for a gap */
    struct caption caption;
    bool is_zeros;
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

void view_open(struct field_view *view)
{
    view->listed_to = view->start;
    output_hold(&view->texts);
}

void view_close(struct field_view *view)
{
    (void)output_close(&view->texts);
    free(view->marks);
}

bool view_touches(const struct field_view *view, uint64_t offset, uint64_t length)
{
    if (length)
        return offset < view->end && offset + length > view->start;
    return offset >= view->start
           && (offset < view->end || view->end == dbmend_source_size(view->source));
}

static void add_mark(struct field_view *view, struct placed_mark mark)
{
    size_t count = view->mark_count;

    if ((count & (count + 1)) == 0) {
        struct placed_mark *marks = realloc(view->marks, (2 * count + 1) * sizeof *marks);

        if (!marks) {
            view->status = DBMEND_NO_MEMORY;
            return;
        }
        view->marks = marks;
    }
    mark.text_size = (size_t)(output_size(&view->texts) - mark.text_at);
    view->marks[view->mark_count++] = mark;
}

void view_add_finding(struct field_view *view, const dbmend_finding *finding)
{
    const dbmend_code *code = finding->code;
    struct placed_mark mark = {finding->offset, finding->length, output_size(&view->texts), 0,
                               code->severity == DBMEND_ERROR ? PAINT_RED : PAINT_YELLOW};

    output_format(&view->texts, "%s: %s [%s]", severity_name(code->severity), finding->message,
                  code->name);
    add_mark(view, mark);
}

void view_add_fix(struct field_view *view, const dbmend_fix *fix)
{
    struct placed_mark mark = {fix->offset, fix->length, output_size(&view->texts), 0, PAINT_CYAN};

    output_format(&view->texts, "in a repair: %s (%s)", fix->message,
                  confidence_name(fix->confidence));
    add_mark(view, mark);
}

static int by_offset(const void *left, const void *right)
{
    const struct placed_mark *a = left;
    const struct placed_mark *b = right;

    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    return (a->text_at > b->text_at) - (a->text_at < b->text_at);
}

void view_begin(struct field_view *view)
{
    if (view->mark_count)
        qsort(view->marks, view->mark_count, sizeof *view->marks, by_offset);
    output_format(view->out, "%-*s%-*s%-*s %s\n", OFFSET_WIDTH, "offset", BYTES_WIDTH, "bytes",
                  WHERE_WIDTH, "field", "value");
}

static unsigned char byte_at(struct field_view *view, uint64_t offset)
{
    if (view->status == DBMEND_OK && offset - view->cached_at >= view->cached) {
        view->cached_at = offset;
        view->cached = (size_t)least(sizeof view->cache, view->end - offset);
        view->status = dbmend_source_read(view->source, offset, view->cache, view->cached);
    }
    return view->status == DBMEND_OK ? view->cache[offset - view->cached_at] : 0;
}

static uint64_t next_mark_at(const struct field_view *view)
{
    return view->next_mark < view->mark_count ? view->marks[view->next_mark].offset : UINT64_MAX;
}

/* Prints the next mark under the row of bytes from `start` to `end`. */
static void print_mark(struct field_view *view, uint64_t start, uint64_t end)
{
    const struct placed_mark *mark = &view->marks[view->next_mark++];
    struct output *out = view->out;
    uint64_t first = mark->offset > start ? least(mark->offset, end) : start;
    uint64_t past = least(mark->offset + mark->length, end);
    size_t size = (size_t)least(mark->text_size, OUTPUT_MOST_CLAIM);

    output_repeat(out, ' ', OFFSET_WIDTH + 3 * (size_t)(first - start));
    set_paint(out, view->color, mark->paint);
    output_text(out, past > first ? "^^ " : "^ ");
    for (uint64_t at = first + 1; at < past; at++)
        output_text(out, "^^ ");
    output_fail(out, output_read_back(&view->texts, mark->text_at, output_claim(out), size));
    output_commit(out, size);
    set_paint(out, view->color, PAINT_PLAIN);
    output_char(out, '\n');
}

static void print_quoted(struct output *out, const char *text, size_t size)
{
    size_t shown = 0;
    uint32_t character;

    while (shown < size && shown < LONGEST_TEXT)
        shown += next_character(text + shown, size - shown, &character);
    output_char(out, '"');
    output_terminal(out, text, shown);
    output_text(out, shown < size ? "\"..." : "\"");
}

static void print_value(struct output *out, const dbmend_value *value)
{
    if (value->kind == DBMEND_TEXT)
        print_quoted(out, value->as.bytes.data, value->as.bytes.size);
    else if (value->kind == DBMEND_BYTES)
        output_count(out, value->as.bytes.size, "byte");
    else if (output_time(out, value))
        output_text(out, " UTC");
    else
        output_plain_value(out, value);
}

static void print_meaning(struct output *out, const struct span *span)
{
    const dbmend_field *field = span->field;
    const char *gap = span->is_zeros ? "(zeros)" : "(not decoded)";
    const char *where = field ? field->where : gap;

    output_text(out, where);
    output_repeat(out, ' ', WHERE_WIDTH + 1 - (size_t)least(strlen(where), WHERE_WIDTH));
    if (!field) {
        output_count(out, span->end - span->start, "byte");
        return;
    }
    if (span->caption.column) {
        output_terminal(out, span->caption.column->name, span->caption.column->name_size);
        output_text(out, " = ");
    }
    if (span->caption.value)
        output_text(out, span->caption.value);
    else
        print_value(out, field->value);
    if (field->note)
        output_format(out, " (%s)", field->note);
}

static void print_row(struct field_view *view, const struct span *span, uint64_t start)
{
    struct output *out = view->out;
    size_t size = (size_t)least(ROW, span->end - start);
    unsigned char bytes[ROW];

    output_format(out, "%08" PRIx64 "%s", start, start >> 32 ? "" : " ");
    for (size_t i = 0; i < size; i++) {
        bytes[i] = byte_at(view, start + i);
        output_char(out, ' ');
        output_hex(out, bytes + i, 1);
    }
    if (start == span->start) {
        output_repeat(out, ' ', BYTES_WIDTH + 1 - 3 * size);
        print_meaning(out, span);
    } else if (!span->is_zeros) {
        output_repeat(out, ' ', BYTES_WIDTH + 3 - 3 * size);
        for (size_t i = 0; i < size; i++)
            output_char(out, (char)(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.'));
    }
    output_char(out, '\n');
    while (next_mark_at(view) < start + size)
        print_mark(view, start, start + size);
}

/* Where to go on after the row that ends at `at`, leaving out rows that say nothing new. */
static uint64_t next_row(const struct field_view *view, const struct span *span, uint64_t at)
{
    uint64_t rows = (least(next_mark_at(view), span->end - 1) - at) / ROW;

    if (view->shortens && span->is_zeros && next_mark_at(view) >= span->end)
        return span->end;
    if (!view->shortens || at - span->start < (uint64_t)LEADING_ROWS * ROW || rows < 2)
        return at;
    output_repeat(view->out, ' ', OFFSET_WIDTH);
    output_format(view->out, "... %" PRIu64 " bytes\n", rows * ROW);
    return at + rows * ROW;
}

static bool is_going(const struct field_view *view)
{
    return view->status == DBMEND_OK && !view->out->error;
}

static void print_span(struct field_view *view, const struct span *span)
{
    uint64_t at = span->start;

    do {
        print_row(view, span, at);
        at += ROW;
        if (at < span->end)
            at = next_row(view, span, at);
    } while (at < span->end && is_going(view));
    if (span->end > view->listed_to)
        view->listed_to = span->end;
}

static void print_gap_until(struct field_view *view, uint64_t end)
{
    struct span span = {.start = view->listed_to, .end = end, .is_zeros = true};

    for (uint64_t at = span.start; at < end && span.is_zeros && is_going(view); at++)
        span.is_zeros = byte_at(view, at) == 0;
    if (span.start < end && is_going(view))
        print_span(view, &span);
}

void view_field(struct field_view *view, const dbmend_field *field, struct caption caption)
{
    struct span span = {field->offset > view->start ? field->offset : view->start,
                        least(field->offset + field->length, view->end), field, caption, false};

    if (!view_touches(view, field->offset, field->length) || span.start > span.end)
        return;
    print_gap_until(view, span.start);
    print_span(view, &span);
}

void view_end(struct field_view *view)
{
    print_gap_until(view, view->end);
    if (view->next_mark < view->mark_count && is_going(view))
        output_format(view->out, "%08" PRIx64 "  %-*s(end of the file)\n", view->end, BYTES_WIDTH,
                      "");
    while (view->next_mark < view->mark_count && is_going(view))
        print_mark(view, view->end, view->end);
}
