#include "cli/show/json_lines.h"

#include <math.h>

#include "cli/escape.h"
#include "cli/show/value.h"

/* Many readers of JSON round integers from here on. */
#define EXACT_INTEGERS (INT64_C(1) << 53)

enum {
    LONGEST_PLAIN_STRING = OUTPUT_MOST_CLAIM / 2
};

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
    return is_real(value) && !isfinite(value->as.real);
}

static bool is_plain(unsigned char byte)
{
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

/* The usual string: short, and with nothing to escape. NULL for any other. */
static char *write_plain_string(char *at, const char *text, size_t size)
{
    if (size > LONGEST_PLAIN_STRING)
        return NULL;
    *at++ = '"';
    for (size_t i = 0; i < size; i++) {
        if (!is_plain((unsigned char)text[i]))
            return NULL;
        *at++ = text[i];
    }
    *at++ = '"';
    return at;
}

/* NULL, for what may be long or need escapes. */
static char *write_scalar(char *at, const dbmend_value *value)
{
    if (value->kind == DBMEND_TEXT)
        return write_plain_string(at, value->as.bytes.data, value->as.bytes.size);
    if (value->kind == DBMEND_BYTES)
        return NULL;

    bool is_quoted = needs_quotes(value);

    *at = '"';
    at = write_plain_value(at + is_quoted, value);
    *at = '"';
    return at + is_quoted;
}

static void print_run(struct output *out, const dbmend_value *value)
{
    if (value->kind == DBMEND_TEXT) {
        output_json(out, value->as.bytes.data, value->as.bytes.size);
    } else {
        output_char(out, '"');
        output_hex(out, value->as.bytes.data, value->as.bytes.size);
        output_char(out, '"');
    }
}

/* Keys are the library's own: short, and plain ASCII. */
static char *write_lead(char *at, bool needs_comma, const char *key)
{
    *at = ',';
    at += needs_comma;
    if (key) {
        *at++ = '"';
        at = write_word(at, key);
        *at++ = '"';
        *at++ = ':';
    }
    return at;
}

static bool print_value(void *context, const dbmend_value *value)
{
    struct line *line = context;
    char *start = output_claim(line->out);

    if (value->kind == DBMEND_END) {
        *start = line->lists & 1 ? ']' : '}';
        output_commit(line->out, 1);
        line->lists >>= 1;
        line->needs_comma = true;
        return true;
    }

    char *at = write_lead(start, line->needs_comma, value->key);
    char *end = at + 1;

    line->needs_comma = !opens_nest(value);
    if (opens_nest(value)) {
        *at = value->kind == DBMEND_LIST ? '[' : '{';
        line->lists = line->lists << 1 | (value->kind == DBMEND_LIST);
    } else {
        end = write_scalar(at, value);
    }
    output_commit(line->out, (size_t)((end ? end : at) - start));
    if (!end)
        print_run(line->out, value);
    return true;
}

bool print_json_line(void *context, const dbmend_record *record)
{
    struct line line = {.out = context};

    (void)dbmend_record_walk(record, print_value, &line);
    output_char(line.out, '\n');
    return !line.out->error;
}
