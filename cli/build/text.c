#include "cli/build/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void build_text_open(struct build_text *text, dbmend_builder *builder, dbmend_read_fn *read,
                     void *source, struct build_result *result)
{
    *result = (struct build_result){0};
    *text = (struct build_text){
        .builder = builder,
        .result = result,
        .lines = {
            .read = read, .source = source, .form = LINES_ASCII_FIRST, .longest = LONGEST_LINE}};
}

static dbmend_status explain(struct build_text *text, dbmend_status status)
{
    const dbmend_build_error *error = dbmend_builder_error(text->builder);
    struct build_result *result = text->result;

    if (error) {
        (void)snprintf(result->key, sizeof result->key, "%s", error->key);
        result->is_past_limit = error->is_past_limit;
        return build_refuse(text, error->record < text->count ? text->starts[error->record] : 1, 0,
                            "%s", error->reason);
    }
    if (status == DBMEND_BAD_ARGUMENT)
        return build_refuse(text, text->lines.number, 0,
                            "the text starts like UTF-16 or UTF-32, but is not valid here");
    if (status != DBMEND_RECORD_LIMIT)
        return status;
    result->is_past_limit = true;
    return build_refuse(text, text->lines.number, 0, "the line is longer than the limit of %zu MiB",
                        LONGEST_LINE >> 20);
}

dbmend_status build_text_close(struct build_text *text, dbmend_status status)
{
    struct build_result *result = text->result;

    if (status == DBMEND_OK)
        status = dbmend_builder_finish(text->builder, &result->data, &result->size);
    if (status == DBMEND_OK)
        result->records = text->count - 1;
    status = explain(text, status);
    line_reader_free(&text->lines);
    free(text->starts);
    return status;
}

uint64_t count_characters(const char *text, size_t size)
{
    uint64_t count = 0;

    for (size_t i = 0; i < size; i++)
        count += ((unsigned char)text[i] & 0xC0) != 0x80;
    return count;
}

bool build_next_line(struct build_text *text, dbmend_status *status)
{
    const struct text_buffer *line = &text->lines.line;
    bool has_line = next_line(&text->lines);
    size_t length = has_line ? strlen(line->data) : 0;

    *status = text->lines.status;
    if (has_line && length < line->size)
        *status =
            build_refuse(text, text->lines.number, count_characters(line->data, length) + 1,
                         "the text holds a zero byte, which an editor may not show; remove it");
    return has_line && *status == DBMEND_OK;
}

dbmend_status build_start_record(struct build_text *text, uint64_t line)
{
    /* The room doubles at 0, 1, 3, 7 and so on. */
    if ((text->count & (text->count + 1)) == 0) {
        uint64_t *starts = realloc(text->starts, 2 * (text->count + 1) * sizeof *starts);

        if (!starts)
            return DBMEND_NO_MEMORY;
        text->starts = starts;
    }
    text->starts[text->count++] = line;
    return DBMEND_OK;
}

dbmend_status build_refuse(struct build_text *text, uint64_t line, uint64_t column,
                           const char *reason, ...)
{
    struct build_result *result = text->result;
    va_list values;

    result->line = line;
    result->column = column;
    va_start(values, reason);
    (void)vsnprintf(result->reason, sizeof result->reason, reason, values);
    va_end(values);
    return DBMEND_BAD_RECORD;
}

void build_warn(struct build_text *text, uint64_t line, uint64_t column, const char *warning)
{
    struct build_result *result = text->result;

    for (size_t i = 0; i < result->warning_count; i++)
        if (result->warnings[i].text == warning)
            return;
    if (result->warning_count < MOST_BUILD_WARNINGS)
        result->warnings[result->warning_count++] = (struct build_warning){line, column, warning};
}
