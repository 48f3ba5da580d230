#include "cli/build/json/dump.h"

#include <stdlib.h>
#include <string.h>

#include "cli/build/json/array.h"
#include "cli/build/json/record.h"

/* Without the blanks at its end. */
static struct text_span line_at_hand(const struct build_text *text)
{
    struct text_span line = {text->lines.line.data, text->lines.line.size};

    while (line.size && strchr(" \t", line.data[line.size - 1]))
        line.size--;
    return line;
}

static bool is_only(char character, struct text_span line)
{
    return line.size == 1 && line.data[0] == character;
}

/* A record from a lone "{" to a lone "}", as jq prints it. */
static dbmend_status put_spread_record(struct build_text *text)
{
    uint64_t first = text->lines.number;
    struct text_buffer record = {0};
    dbmend_status status = text_append(&record, "{", 1, LONGEST_LINE);
    bool is_closed = false;

    while (status == DBMEND_OK && !is_closed && build_next_line(text, &status)) {
        struct text_span line = line_at_hand(text);

        is_closed = is_only('}', line);
        status = text_append(&record, "\n", 1, LONGEST_LINE);
        if (status == DBMEND_OK)
            status = text_append(&record, line.data, line.size, LONGEST_LINE);
    }
    if (status == DBMEND_OK && is_closed)
        status = put_json_record(text, (struct text_span){record.data, record.size}, first, 1);
    else if (status == DBMEND_OK)
        status = build_refuse(text, first, 0,
                              "the record that starts here needs a } alone at the start of a line");
    free(record.data);
    return status;
}

static dbmend_status take_line(struct build_text *text)
{
    struct text_span line = line_at_hand(text);
    char first = line.data[strspn(line.data, " \t")];

    if (!line.size)
        return DBMEND_OK;
    if (!text->count && first == '[')
        return put_json_array(text);
    if (!text->count && first != '{')
        return build_refuse(
            text, text->lines.number, 0,
            "not a JSON object; a dump starts with a header such as {\"format\":\"nabladb\"}, and "
            "CSV needs --like DATABASE, the database that it came from");
    if (is_only('{', line))
        return put_spread_record(text);
    return put_json_record(text, line, text->lines.number, 1);
}

dbmend_status build_from_stream(dbmend_builder *builder, dbmend_read_fn *read, void *source,
                                struct build_result *result)
{
    struct build_text text;
    dbmend_status status = DBMEND_OK;

    build_text_open(&text, builder, read, source, result);
    while (status == DBMEND_OK && build_next_line(&text, &status))
        status = take_line(&text);
    return build_text_close(&text, status);
}

dbmend_status build_from_text(dbmend_builder *builder, const void *text, size_t size,
                              struct build_result *result)
{
    return build_from_stream(builder, read_span, &(struct text_span){text, size}, result);
}
