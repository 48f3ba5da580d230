#include "cli/build/json/array.h"

#include <stdlib.h>
#include <string.h>

#include "cli/build/json/record.h"

enum place {
    BEFORE_ARRAY,
    BEFORE_RECORD,
    IN_RECORD,
    AFTER_RECORD,
    AFTER_ARRAY
};

struct array {
    struct build_text *text;
    enum place place;
    uint64_t column;
    struct text_buffer record;
    uint64_t first_line, first_column; /* of that record */
    size_t depth;
};

static dbmend_status end_record(struct array *array)
{
    struct text_span record = {array->record.data, array->record.size};

    array->place = AFTER_RECORD;
    array->record.size = 0;
    return put_json_record(array->text, record, array->first_line, array->first_column);
}

/* Takes the record to its end or to the line's. The parser names what is wrong inside it. */
static dbmend_status take_record(struct array *array, const char **at)
{
    const char *start = *at;
    const char *end = start;
    bool in_string = false;

    while (*end && (array->depth || end == start)) {
        in_string ^= *end == '"';
        array->depth += !in_string && *end == '{';
        array->depth -= !in_string && *end == '}';
        end += 1 + (in_string && *end == '\\' && end[1]);
    }
    *at = end;
    array->column += count_characters(start, (size_t)(end - start));

    dbmend_status status = text_append(&array->record, start, (size_t)(end - start), LONGEST_LINE);

    return status == DBMEND_OK && (!array->depth || in_string) ? end_record(array) : status;
}

static dbmend_status take_punctuation(struct array *array, char character)
{
    static const char *const mistakes[] = {
        [BEFORE_RECORD] = "the array's items must be objects: the header, and then each record",
        [AFTER_RECORD] = "not valid JSON: a comma goes between the records of an array",
        [AFTER_ARRAY] = "not valid JSON: text follows the end of the array"};
    enum place place = array->place;

    if (place == BEFORE_ARRAY || (place == AFTER_RECORD && character == ','))
        array->place = BEFORE_RECORD;
    else if (place != AFTER_ARRAY && character == ']')
        array->place = AFTER_ARRAY;
    else
        return build_refuse(array->text, array->text->lines.number, array->column, "%s",
                            mistakes[place]);
    return DBMEND_OK;
}

static dbmend_status take_line(struct array *array)
{
    dbmend_status status = DBMEND_OK;

    array->column = 1;
    for (const char *at = array->text->lines.line.data; *at && status == DBMEND_OK;) {
        if (array->place == BEFORE_RECORD && *at == '{') {
            array->place = IN_RECORD;
            array->first_line = array->text->lines.number;
            array->first_column = array->column;
        }
        if (array->place == IN_RECORD) {
            status = take_record(array, &at);
            continue;
        }
        if (!strchr(" \t", *at))
            status = take_punctuation(array, *at);
        array->column++;
        at++;
    }
    if (status == DBMEND_OK && array->place == IN_RECORD)
        status = text_append(&array->record, "\n", 1, LONGEST_LINE);
    return status;
}

dbmend_status put_json_array(struct build_text *text)
{
    struct array array = {.text = text};
    uint64_t first = text->lines.number;
    dbmend_status status;

    do
        status = take_line(&array);
    while (status == DBMEND_OK && build_next_line(text, &status));
    if (status == DBMEND_OK && array.place == IN_RECORD)
        status = end_record(&array);
    if (status == DBMEND_OK && array.place != AFTER_ARRAY)
        status =
            build_refuse(text, first, 0, "the array that starts here has no ]; was the file cut?");
    free(array.record.data);
    return status;
}
