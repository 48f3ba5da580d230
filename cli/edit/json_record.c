#include "cli/edit/json_record.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/edit/lines.h"

enum {
    PARSE_FLAGS = JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL | JSON_DECODE_ANY,
    /* Integers with fewer digits always fit Jansson's, and with more than 20 never fit a u64. */
    RISKY_DIGITS = 19,
    MOST_DIGITS = 20
};

static dbmend_value value_of_json(const json_t *json)
{
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return (dbmend_value){.kind = DBMEND_OBJECT};
    case JSON_ARRAY:
        return (dbmend_value){.kind = DBMEND_LIST};
    case JSON_STRING:
        return (dbmend_value){.kind = DBMEND_TEXT,
                              .as.bytes = {json_string_value(json), json_string_length(json)}};
    case JSON_INTEGER:
        return (dbmend_value){.kind = DBMEND_INT, .as.integer = json_integer_value(json)};
    case JSON_REAL:
        return (dbmend_value){.kind = DBMEND_DOUBLE, .as.real = json_real_value(json)};
    case JSON_NULL:
        return (dbmend_value){.kind = DBMEND_NULL};
    default:
        return (dbmend_value){.kind = DBMEND_BOOL, .as.boolean = json_is_true(json)};
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the builder refuses to nest more than a few deep. */
static dbmend_status put_json(dbmend_builder *builder, const char *key, json_t *json)
{
    dbmend_value value = value_of_json(json);

    value.key = key;

    dbmend_status status = dbmend_builder_put(builder, &value);

    if (value.kind != DBMEND_OBJECT && value.kind != DBMEND_LIST)
        return status;
    for (size_t i = 0; i < json_array_size(json) && status == DBMEND_OK; i++)
        status = put_json(builder, NULL, json_array_get(json, i));
    for (void *at = json_object_iter(json); at && status == DBMEND_OK;
         at = json_object_iter_next(json, at))
        status = put_json(builder, json_object_iter_key(at), json_object_iter_value(at));
    return dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});
}

static bool is_in_number(char character)
{
    return character && strchr("0123456789+-.eE", character);
}

/* The length of the string, number or single character at the start of `json`. */
static size_t token_length(const char *json, size_t size)
{
    size_t length = 1;

    if (json[0] == '"') {
        while (length < size && json[length] != '"')
            length += json[length] == '\\' ? 2 : 1;
        return length < size ? length + 1 : size;
    }
    while (is_in_number(json[0]) && length < size && is_in_number(json[length]))
        length++;
    return length;
}

/* Jansson reads -0, which jq prints, as 0, and refuses integers from 2^63 on. Gives what to put
 * around such a token to keep its value; NULL for any other. */
static const char *const *guard_of(const char *token, size_t length)
{
    static const char *const as_real[] = {"", ".0"};
    static const char *const as_string[] = {"\"", "\""};
    size_t sign = token[0] == '-';
    size_t digits = 0;

    while (sign + digits < length && token[sign + digits] >= '0' && token[sign + digits] <= '9')
        digits++;
    if (sign + digits < length)
        return NULL;
    if (digits > MOST_DIGITS || (length == 2 && memcmp(token, "-0", 2) == 0))
        return as_real;
    return digits >= RISKY_DIGITS ? as_string : NULL;
}

/* Leaves `guarded` empty if no number needs it. */
static dbmend_status guard_numbers(const char *json, size_t size, struct text *guarded)
{
    dbmend_status status = DBMEND_OK;
    size_t copied = 0;

    for (size_t at = 0, length; at < size && status == DBMEND_OK; at += length) {
        length = token_length(json + at, size - at);

        const char *const *guard = guard_of(json + at, length);

        if (!guard)
            continue;

        const char *parts[] = {json + copied, guard[0], json + at, guard[1]};
        size_t sizes[] = {at - copied, strlen(guard[0]), length, strlen(guard[1])};

        for (size_t i = 0; i < 4 && status == DBMEND_OK; i++)
            status = text_append(guarded, parts[i], sizes[i]);
        copied = at + length;
    }
    return copied && status == DBMEND_OK ? text_append(guarded, json + copied, size - copied)
                                         : status;
}

static const char *advice_for(const json_error_t *error)
{
    if (json_error_code(error) == json_error_invalid_utf8)
        return "; save the file as UTF-8";
    if (json_error_code(error) == json_error_premature_end_of_input)
        return "; a record must end on the line where it starts";
    if (strstr(error->text, "\xE2\x80\x9C") || strstr(error->text, "\xE2\x80\x9D")
        || strstr(error->text, "near '''"))
        return "; JSON takes only straight double quotes";
    if (strstr(error->text, "near '\xC2\xA0'"))
        return "; that is a no-break space";
    return "";
}

static dbmend_status refuse_syntax(const json_error_t *error, struct build_result *result)
{
    /* Jansson gives no text for some of the allocations that can fail. */
    if (!error->text[0] || json_error_code(error) == json_error_out_of_memory)
        return DBMEND_NO_MEMORY;
    result->line += error->line > 1 ? (uint64_t)error->line - 1 : 0;
    result->column = error->column > 1 ? (uint64_t)error->column : 1;
    (void)snprintf(result->reason, sizeof result->reason, "not valid JSON: %s%s", error->text,
                   advice_for(error));
    return DBMEND_BAD_RECORD;
}

dbmend_status put_json_record(dbmend_builder *builder, const char *json, size_t size,
                              struct build_result *result)
{
    struct text guarded = {0};
    dbmend_status status = guard_numbers(json, size, &guarded);

    if (status == DBMEND_OK) {
        json_error_t error;
        json_t *record = guarded.size ? json_loadb(guarded.data, guarded.size, PARSE_FLAGS, &error)
                                      : json_loadb(json, size, PARSE_FLAGS, &error);

        status = record ? put_json(builder, NULL, record) : refuse_syntax(&error, result);
        json_decref(record);
    }
    free(guarded.data);
    return status;
}
