#include "cli/dump/json_lines.h"

#include <math.h>

#include "cli/text/escape.h"
#include "cli/text/value.h"
#include "cli/text/words.h"

/* Many readers of JSON round integers from here on. */
#define EXACT_INTEGERS (INT64_C(1) << 53)

/* Most values are a brace or two, and must not pay for the registers that the others need. */
#define OUT_OF_LINE __attribute__((noinline))

enum {
    LONGEST_PLAIN_STRING = OUTPUT_MOST_CLAIM / 4,
    /* With its key, its quotes, and the closers behind it. */
    LONGEST_VALUE = 2 * LONGEST_PLAIN_STRING
};

struct line {
    struct quoted_key *keys;
    struct output *out;
    char *start; /* of the room that is claimed */
    char *full;  /* behind this, that may not hold another value */
    char *at;
    uint64_t closers; /* a stack of brackets and braces: no record is more than eight deep */
    bool needs_comma;
    dbmend_state state;
    size_t depth;
};

static void claim_room(struct line *line)
{
    line->at = line->start = output_claim(line->out);
    line->full = line->start + OUTPUT_MOST_CLAIM - LONGEST_VALUE;
}

static void commit_room(const struct line *line)
{
    output_commit(line->out, (size_t)(line->at - line->start));
}

static OUT_OF_LINE bool renew_room(struct line *line)
{
    commit_room(line);
    claim_room(line);
    return true;
}

/* Leaves room for another value. */
static bool end_value(struct line *line, char *end)
{
    line->at = end;
    if (end > line->full)
        return renew_room(line);
    return true;
}

static bool needs_quotes(const dbmend_value *value)
{
    if (value->kind == DBMEND_INT)
        return value->as.integer >= EXACT_INTEGERS || value->as.integer <= -EXACT_INTEGERS;
    if (value->kind == DBMEND_UINT)
        return value->as.natural >= (uint64_t)EXACT_INTEGERS;
    return is_real(value) && !isfinite(value->as.real);
}

/* Also an integer that is not negative. */
static OUT_OF_LINE bool print_exact_natural(struct line *line, char *at, uint64_t natural)
{
    return end_value(line, write_natural(at, natural));
}

static OUT_OF_LINE bool print_finite(struct line *line, char *at, const dbmend_value *value)
{
    return end_value(line, write_real(at, value->as.real, value->kind == DBMEND_FLOAT));
}

static OUT_OF_LINE bool print_scalar(struct line *line, char *at, const dbmend_value *value)
{
    bool is_quoted = needs_quotes(value);

    *at = '"';
    at = write_plain_value(at + is_quoted, value);
    *at = '"';
    return end_value(line, at + is_quoted);
}

static OUT_OF_LINE bool print_run(struct line *line, char *at, const dbmend_value *value)
{
    struct output *out = line->out;

    line->at = at;
    commit_room(line);
    if (value->kind == DBMEND_TEXT) {
        output_json(out, value->as.bytes.data, value->as.bytes.size);
    } else {
        output_char(out, '"');
        output_hex(out, value->as.bytes.data, value->as.bytes.size);
        output_char(out, '"');
    }
    claim_room(line);
    return true;
}

static uint32_t copy_one(char *to, const char *from, size_t at)
{
    to[at] = from[at];
    return (uint8_t)from[at];
}

static uint32_t copy_four(char *to, const char *from, size_t at)
{
    uint32_t four;

    memcpy(&four, from + at, sizeof four);
    memcpy(to + at, &four, sizeof four);
    return four;
}

/* Copies 1 to 16 bytes, and says whether they are ASCII that needs no escape. Sizes cannot be
 * predicted, so the pieces overlap, and most sizes take the same steps. */
static inline bool copy_plain(char *to, const char *from, size_t size)
{
    typedef uint32_t fours __attribute__((vector_size(16)));
    typedef int8_t bytes __attribute__((vector_size(16)));
    typedef uint64_t halves __attribute__((vector_size(16)));
    size_t step = (size - 1) / 8 * 4;
    bytes copied;

    if (size < 4) {
        uint32_t four = copy_one(to, from, 0) * 0x0101U | copy_one(to, from, size / 2) << 16
                        | copy_one(to, from, size - 1) << 24;

        copied = (bytes)(fours){four, four, four, four};
    } else {
        copied =
            (bytes)(fours){copy_four(to, from, 0), copy_four(to, from, step),
                           copy_four(to, from, size - 4 - step), copy_four(to, from, size - 4)};
    }

    halves unusual = (halves)((copied < ' ') | (copied > '~') | (copied == '"') | (copied == '\\'));

    return !(unusual[0] | unusual[1]);
}

static OUT_OF_LINE bool print_any_text(struct line *line, char *at, const dbmend_value *value)
{
    const char *text = value->as.bytes.data;
    size_t size = value->as.bytes.size;

    if (size > LONGEST_PLAIN_STRING)
        return print_run(line, at, value);
    for (size_t done = 0; done < size; done += 16)
        if (!copy_plain(at + 1 + done, text + done, size - done < 16 ? size - done : 16))
            return print_run(line, at, value);
    at[0] = at[size + 1] = '"';
    return end_value(line, at + size + 2);
}

static OUT_OF_LINE bool print_text(struct line *line, char *at, const dbmend_value *value)
{
    size_t size = value->as.bytes.size;

    if (size - 1 >= 16 || !copy_plain(at + 1, value->as.bytes.data, size))
        return print_any_text(line, at, value);
    at[0] = at[size + 1] = '"';
    return end_value(line, at + size + 2);
}

/* Keys are the library's own constants: short, and plain ASCII. */
static const struct quoted_key *quoted_key(const struct line *line, const char *key)
{
    struct quoted_key *quoted = &line->keys[(uintptr_t)key / 4 % QUOTED_KEYS];

    if (quoted->key != key) {
        char *end = write_word(write_word(write_word(quoted->text, "\""), key), "\":");

        quoted->key = key;
        quoted->size = (size_t)(end - quoted->text);
    }
    return quoted;
}

static bool print_value(void *context, const dbmend_value *value)
{
    struct line *line = context;
    dbmend_kind kind = value->kind;
    char *at = line->at;

    if (kind == DBMEND_END) {
        *at = (char)(line->closers & 0xFF);
        line->closers >>= 8;
        line->needs_comma = true;
        line->at = at + 1;
        return true;
    }

    *at = ',';
    at += line->needs_comma;
    if (value->key) {
        const struct quoted_key *quoted = quoted_key(line, value->key);

        memcpy(at, quoted->text, sizeof quoted->text);
        at += quoted->size;
    }
    if (opens_nest(value)) {
        *at = kind == DBMEND_LIST ? '[' : '{';
        line->closers = line->closers << 8 | (kind == DBMEND_LIST ? ']' : '}');
        line->needs_comma = false;
        return end_value(line, at + 1);
    }
    line->needs_comma = true;
    if (kind == DBMEND_TEXT)
        return print_text(line, at, value);
    if ((kind == DBMEND_UINT || kind == DBMEND_INT) && value->as.natural < EXACT_INTEGERS)
        return print_exact_natural(line, at, value->as.natural);
    if (is_real(value) && isfinite(value->as.real))
        return print_finite(line, at, value);
    return kind == DBMEND_BYTES ? print_run(line, at, value) : print_scalar(line, at, value);
}

/* The state goes in front of the brace that closes the record. */
static bool print_value_and_state(void *context, const dbmend_value *value)
{
    struct line *line = context;
    const char *name = state_name(line->state);

    line->depth += opens_nest(value);
    if (value->kind == DBMEND_END && --line->depth == 0) {
        dbmend_value state = {DBMEND_TEXT, .key = "state", .as.bytes = {name, strlen(name)}};

        (void)print_value(line, &state);
    }
    return print_value(line, value);
}

bool print_json_line(void *context, const dbmend_record *record)
{
    struct json_lines *lines = context;

    if (!record->is_header && !state_cursor_advance(&lines->states))
        return false;

    struct line line = {.keys = lines->keys, .out = lines->out, .state = lines->states.state};

    claim_room(&line);
    (void)dbmend_record_walk(
        record, line.state == DBMEND_INTACT ? print_value : print_value_and_state, &line);
    *line.at++ = '\n';
    commit_room(&line);
    return !line.out->error;
}
