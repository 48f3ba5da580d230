#include "cli/build/json/record.h"

#include <string.h>

#include "cli/build/json/arena.h"

enum {
    PARSE_FLAGS =
        JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL | JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL
};

/* Jansson's integers end at 2^63, and have no -0, which jq prints. So it reads every number as a
 * double, and the digits of an integer are taken from the text. It keeps the members of an object
 * in their order, so a walk meets the numbers as the text has them. */
struct unread {
    const char *at;
    const char *end;
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* The text is valid JSON, and has another number. */
static void skip_to_number(struct unread *text)
{
    for (bool in_string = false; in_string || !(is_digit(*text->at) || *text->at == '-');
         text->at++) {
        in_string ^= *text->at == '"';
        text->at += *text->at == '\\';
    }
}

static dbmend_value take_number(struct unread *text, double real)
{
    uint64_t magnitude = 0;
    bool is_integer = true;

    skip_to_number(text);

    bool is_negative = *text->at == '-';

    for (text->at += is_negative; text->at < text->end; text->at++) {
        uint64_t digit = (uint64_t)(*text->at - '0');

        if (!is_digit(*text->at) && !strchr("+-.eE", *text->at))
            break;
        is_integer = is_integer && is_digit(*text->at) && magnitude <= (UINT64_MAX - digit) / 10;
        magnitude = magnitude * 10 + digit;
    }
    if (is_integer && !is_negative)
        return (dbmend_value){.kind = DBMEND_UINT, .as.natural = magnitude};
    if (is_integer && magnitude && magnitude - 1 <= INT64_MAX)
        return (dbmend_value){.kind = DBMEND_INT, .as.integer = -(int64_t)(magnitude - 1) - 1};
    return (dbmend_value){.kind = DBMEND_DOUBLE, .as.real = real};
}

static dbmend_value value_of_json(const json_t *json, struct unread *text)
{
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return (dbmend_value){.kind = DBMEND_OBJECT};
    case JSON_ARRAY:
        return (dbmend_value){.kind = DBMEND_LIST};
    case JSON_STRING:
        return (dbmend_value){.kind = DBMEND_TEXT,
                              .as.bytes = {json_string_value(json), json_string_length(json)}};
    case JSON_REAL:
        return take_number(text, json_real_value(json));
    case JSON_NULL:
        return (dbmend_value){.kind = DBMEND_NULL};
    default:
        return (dbmend_value){.kind = DBMEND_BOOL, .as.boolean = json_is_true(json)};
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the builder refuses to nest more than a few deep. */
static dbmend_status put_json(dbmend_builder *builder, const char *key, json_t *json,
                              struct unread *text)
{
    dbmend_value value = value_of_json(json, text);

    value.key = key;

    dbmend_status status = dbmend_builder_put(builder, &value);

    if (value.kind != DBMEND_OBJECT && value.kind != DBMEND_LIST)
        return status;
    for (size_t i = 0; i < json_array_size(json) && status == DBMEND_OK; i++)
        status = put_json(builder, NULL, json_array_get(json, i), text);
    for (void *at = json_object_iter(json); at && status == DBMEND_OK;
         at = json_object_iter_next(json, at))
        status = put_json(builder, json_object_iter_key(at), json_object_iter_value(at), text);
    return dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});
}

static const char *advice_for(const json_error_t *error)
{
    static const char quotes[] = "; JSON takes only straight double quotes";
    static const char comments[] = "; JSON has no comments";
    static const char not_finite[] = "; write it in double quotes, or null for a missing value";
    static const char last_comma[] = "; no comma may follow the last item";
    static const struct {
        const char *sign; /* in Jansson's text */
        const char *advice;
    } hints[] = {
        {"near '\xE2\x80\x9C'", quotes},
        {"near '\xE2\x80\x9D'", quotes},
        {"near '''", quotes},
        {"near '\xC2\xA0'", "; that is a no-break space"},
        {"near '/'", comments},
        {"near '#'", comments},
        {"string or '}' expected near '}'", last_comma},
        {"unexpected token near ']'", last_comma},
        {"end of file expected near ','", "; no comma goes between records"},
        {"end of file expected near '{'", "; each record needs a line of its own"},
        {"invalid escape", "; write a backslash as \\\\"},
        {"near 'NaN'", not_finite},
        {"near 'Infinity'", not_finite},
        {"near 'x", "; numbers are decimal"},
        {"invalid token near '0", "; a number cannot start with 0"},
        {"invalid token", "; expected a number, true, false, null, or text in double quotes"},
    };

    if (json_error_code(error) == json_error_invalid_utf8)
        return "; save the file as UTF-8";
    if (json_error_code(error) == json_error_premature_end_of_input)
        return "; a record must end on the line where it starts";
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++)
        if (strstr(error->text, hints[i].sign))
            return hints[i].advice;
    return "";
}

static dbmend_status refuse_syntax(struct build_text *text, const json_error_t *error,
                                   uint64_t line, uint64_t column)
{
    /* Jansson is given one record, and takes it for a file. */
    static const char its_end[] = "end of file";
    const char *said = error->text;
    const char *end = strstr(said, its_end);
    bool is_quoted = end && strchr(said, '"') && strchr(said, '"') < end;

    if (error->line > 1) {
        line += (uint64_t)error->line - 1;
        column = 1;
    }
    column += error->column > 1 ? (uint64_t)error->column - 1 : 0;
    if (!end || is_quoted)
        return build_refuse(text, line, column, "not valid JSON: %s%s", said, advice_for(error));
    return build_refuse(text, line, column, "not valid JSON: %.*send of line%s%s",
                        (int)(end - said), said, end + strlen(its_end), advice_for(error));
}

dbmend_status put_json_record(struct build_text *text, struct text_span json, uint64_t line,
                              uint64_t column)
{
    struct unread unread = {json.data, json.data + json.size};
    struct parsed_json parsed;
    dbmend_status status = build_start_record(text, line);

    if (status != DBMEND_OK)
        return status;
    if (!parse_json(json.data, json.size, PARSE_FLAGS, &parsed))
        status = DBMEND_NO_MEMORY;
    else if (parsed.root)
        status = put_json(text->builder, NULL, parsed.root, &unread);
    else
        status = refuse_syntax(text, &parsed.error, line, column);
    parsed_json_free(&parsed);
    return status;
}
