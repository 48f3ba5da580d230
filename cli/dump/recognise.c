#include "cli/dump/recognise.h"

#include <stdio.h>
#include <string.h>

#include "cli/dump/csv.h"
#include "cli/formats/schema.h"
#include "cli/linux/extensions.h"
#include "cli/text/lines.h"

enum {
    HEAD_SIZE = 512,
    MEMBER_SIZE = 64
};

/* The first characters, without the blanks, quotes and line ends that tools put between them. */
static void read_start(struct text_span head, char start[HEAD_SIZE])
{
    struct line_reader lines = {
        .read = read_span, .source = &head, .form = LINES_ASCII_FIRST, .longest = SIZE_MAX};
    size_t size = 0;

    while (next_line(&lines))
        for (size_t i = 0; i < lines.line.size && size + 1 < HEAD_SIZE; i++)
            if (!lines.line.data[i] || !strchr(" \t\"", lines.line.data[i]))
                start[size++] = lines.line.data[i];
    start[size] = '\0';
    line_reader_free(&lines);
}

static bool is_json_of(const dbmend_format *format, const char *text)
{
    char member[MEMBER_SIZE];

    (void)snprintf(member, sizeof member, "format:%s", format->name);
    return text[*text == '['] == '{' && contains_in_any_case(text, member);
}

static bool starts_with_heading(const char *start, const char *key)
{
    return key && strncmp(start, key, strlen(key)) == 0 && start[strlen(key)]
           && strchr(",;", start[strlen(key)]);
}

const struct dump_kind *recognise_dump(const dbmend_source *source)
{
    static const struct dump_kind json = {
        "the file is a dump in JSON, not a database",
        "'dbmend build FILE -o OUT' makes the database, and tells any mistake in the text"};
    static const struct dump_kind csv = {
        "the file is a table in CSV, not a database",
        "'dbmend build FILE --like DATABASE -o OUT' makes a CYDB or CDB database of it"};
    char head[HEAD_SIZE];
    char start[HEAD_SIZE] = "";
    size_t size =
        dbmend_source_size(source) < HEAD_SIZE ? (size_t)dbmend_source_size(source) : HEAD_SIZE;

    if (dbmend_source_read(source, 0, head, size) != DBMEND_OK)
        return NULL;
    read_start((struct text_span){head, size}, start);
    for (size_t i = 0; dbmend_format_at(i); i++) {
        const struct schema *schema = schema_of(dbmend_format_at(i));

        if (is_json_of(dbmend_format_at(i), start))
            return &json;
        if (starts_with_heading(start, schema->index_key)
            || starts_with_heading(start, schema->name_key))
            return &csv;
    }
    return starts_with_heading(start, UNNAMED_COLUMN "1") ? &csv : NULL;
}
