#include "cli/show/json_lines.h"

#include <math.h>

#include "cli/escape.h"
#include "cli/show/value.h"

/* Many readers of JSON round integers from here on. */
#define EXACT_INTEGERS (INT64_C(1) << 53)

struct line {
    struct output *out;
    uint64_t lists; /* a stack of bits, set for a list and clear for an object */
    bool needs_comma;
};

static bool needs_quotes(const dbmend_value *value)
{
    if (value->kind == DBMEND_INT)
        return value->as.integer >= EXACT_INTEGERS || value->as.integer <= -EXACT_INTEGERS;
    if (value->kind == DBMEND_UINT)
        return value->as.natural >= (uint64_t)EXACT_INTEGERS;
    return value->kind == DBMEND_BYTES || (is_real(value) && !isfinite(value->as.real));
}

/* Keys are the library's own: short, and plain ASCII. */
static void print_lead(struct line *line, const char *key)
{
    char *start = output_claim(line->out);
    char *at = start;

    *at = ',';
    at += line->needs_comma;
    if (key) {
        *at++ = '"';
        while (*key)
            *at++ = *key++;
        *at++ = '"';
        *at++ = ':';
    }
    output_commit(line->out, (size_t)(at - start));
}

static void print_scalar(struct output *out, const dbmend_value *value)
{
    bool is_quoted = needs_quotes(value);

    if (is_quoted)
        output_char(out, '"');
    if (value->kind == DBMEND_BYTES)
        output_hex(out, value->as.bytes.data, value->as.bytes.size);
    else
        output_plain_value(out, value);
    if (is_quoted)
        output_char(out, '"');
}

static bool print_value(void *context, const dbmend_value *value)
{
    struct line *line = context;

    if (value->kind == DBMEND_END) {
        output_char(line->out, line->lists & 1 ? ']' : '}');
        line->lists >>= 1;
        line->needs_comma = true;
        return true;
    }
    print_lead(line, value->key);
    line->needs_comma = !opens_nest(value);
    if (opens_nest(value)) {
        output_char(line->out, value->kind == DBMEND_LIST ? '[' : '{');
        line->lists = line->lists << 1 | (value->kind == DBMEND_LIST);
    } else if (value->kind == DBMEND_TEXT) {
        output_json(line->out, value->as.bytes.data, value->as.bytes.size);
    } else {
        print_scalar(line->out, value);
    }
    return true;
}

bool print_json_line(void *context, const dbmend_record *record)
{
    struct line line = {.out = context};

    (void)dbmend_record_walk(record, print_value, &line);
    output_char(line.out, '\n');
    return !line.out->error;
}
