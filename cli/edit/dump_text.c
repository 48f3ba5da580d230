#include "cli/edit/dump_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/edit/json_record.h"
#include "cli/edit/lines.h"

struct reader {
    dbmend_builder *builder;
    struct build_result *result;
    /* A record that is spread over lines, from a lone "{" to a lone "}", as jq prints it. */
    struct text spread;
    /* The first line of each record, the header included: a builder may blame any at the end. */
    uint64_t *lines;
    size_t count;
};

struct rest {
    const char *data;
    size_t size;
};

static dbmend_status refuse(struct build_result *result, uint64_t line, const char *reason)
{
    result->line = line;
    (void)snprintf(result->reason, sizeof result->reason, "%s", reason);
    return DBMEND_BAD_RECORD;
}

static bool note_start(struct reader *reader, uint64_t line)
{
    if ((reader->count & (reader->count + 1)) == 0) {
        uint64_t *lines = realloc(reader->lines, 2 * (reader->count + 1) * sizeof *lines);

        if (!lines)
            return false;
        reader->lines = lines;
    }
    reader->lines[reader->count++] = line;
    reader->result->line = line;
    return true;
}

static bool is_only(char character, const char *line, size_t size)
{
    return size == 1 && line[0] == character;
}

static dbmend_status put_spread(struct reader *reader)
{
    size_t size = reader->spread.size;

    reader->spread.size = 0;
    return put_json_record(reader->builder, reader->spread.data, size, reader->result);
}

static bool starts_like_object(const char *line, size_t size)
{
    while (size > 1 && (*line == ' ' || *line == '\t')) {
        line++;
        size--;
    }
    return *line == '{';
}

static dbmend_status take_line(void *context, uint64_t number, const char *line, size_t size)
{
    struct reader *reader = context;

    if (!reader->spread.size) {
        if (!size)
            return DBMEND_OK;
        if (!reader->count && !starts_like_object(line, size))
            return refuse(reader->result, number,
                          "not a JSON object; build reads the lines that dump prints, starting "
                          "with a header such as {\"format\":\"nabladb\"}");
        if (!note_start(reader, number))
            return DBMEND_NO_MEMORY;
        if (!is_only('{', line, size))
            return put_json_record(reader->builder, line, size, reader->result);
    }

    dbmend_status status = text_append(&reader->spread, line, size);

    if (status != DBMEND_OK)
        return status;
    return is_only('}', line, size) ? put_spread(reader) : text_append(&reader->spread, "\n", 1);
}

static dbmend_status explain(const struct reader *reader, dbmend_status status, uint64_t line)
{
    const dbmend_build_error *error = dbmend_builder_error(reader->builder);
    struct build_result *result = reader->result;

    if (error) {
        (void)snprintf(result->key, sizeof result->key, "%s", error->key);
        result->is_past_limit = error->is_past_limit;
        return refuse(result, error->record < reader->count ? reader->lines[error->record] : 1,
                      error->reason);
    }
    if (status == DBMEND_BAD_ARGUMENT)
        return refuse(result, line, "the text starts like UTF-16 or UTF-32, but is not valid here");
    if (status == DBMEND_RECORD_LIMIT) {
        result->line = line;
        result->is_past_limit = true;
        (void)snprintf(result->reason, sizeof result->reason,
                       "the line is longer than the limit of %d MiB", LONGEST_LINE_MIB);
        return DBMEND_BAD_RECORD;
    }
    return status;
}

dbmend_status build_from_stream(dbmend_builder *builder, dbmend_read_fn *read, void *source,
                                struct build_result *result)
{
    struct reader reader = {.builder = builder, .result = result};
    uint64_t line;

    *result = (struct build_result){0};

    dbmend_status status = read_lines(read, source, take_line, &reader, &line);

    if (status == DBMEND_OK && reader.spread.size)
        status = refuse(result, result->line,
                        "the record that starts here needs a } alone at the start of a line");
    if (status == DBMEND_OK)
        status = dbmend_builder_finish(builder, &result->data, &result->size);
    if (status == DBMEND_OK)
        result->records = reader.count - 1;
    status = explain(&reader, status, line);
    free(reader.spread.data);
    free(reader.lines);
    return status;
}

static bool read_rest(void *context, void *buffer, size_t size, size_t *got)
{
    struct rest *rest = context;

    *got = size < rest->size ? size : rest->size;
    if (*got) {
        memcpy(buffer, rest->data, *got);
        rest->data += *got;
        rest->size -= *got;
    }
    return true;
}

dbmend_status build_from_text(dbmend_builder *builder, const void *text, size_t size,
                              struct build_result *result)
{
    return build_from_stream(builder, read_rest, &(struct rest){text, size}, result);
}
