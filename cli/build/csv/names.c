/* A record is handled as a text with a line for its name, and one for each name of its list. */
#include "cli/build/csv/names.h"

#include <search.h>
#include <stdlib.h>

#include "cli/build/csv/sheet.h"
#include "cli/build/csv/truth.h"
#include "cli/dump/csv_text.h"
#include "cli/formats/records.h"
#include "cli/linux/extensions.h"
#include "cli/text/value.h"

enum {
    STATE,
    NAME,
    LIST,
    COLUMNS
};

struct names {
    struct text_buffer stored; /* a record of the database */
    struct text_buffer cell;
    struct text_buffer record; /* what two cells are read as */
    /* A tsearch tree of the stored records that CSV blurs, such as one with a comma in its list.
     * Each is the text that it is read as, a NUL, and its true text. */
    void *blurred;
    dbmend_status status;
};

static void append(struct names *names, struct text_buffer *text, const char *data, size_t size)
{
    if (names->status == DBMEND_OK)
        names->status = text_append(text, data, size, SIZE_MAX);
}

static char *plain_cell(struct names *names, const char *cell, size_t size)
{
    static char nothing[1];

    names->cell.size = 0;
    append(names, &names->cell, cell, size);
    if (names->status != DBMEND_OK)
        return nothing;
    unescape_csv_text(names->cell.data);
    return names->cell.data;
}

/* A spreadsheet takes the names true and false for its own values, and saves them as TRUE. */
static void append_name(struct names *names, char *text)
{
    const char *name = trim(text);
    bool truth;

    if (is_spreadsheet_truth(name, &truth))
        name = truth ? "true" : "false";
    append(names, &names->record, name, strlen(name));
}

static void read_cells(struct names *names, const char *name, size_t name_size, const char *list)
{
    char *rest;

    names->record.size = 0;
    append_name(names, plain_cell(names, name, name_size));
    for (char *item = strtok_r(plain_cell(names, list, strlen(list)), ",\n", &rest); item;
         item = strtok_r(NULL, ",\n", &rest)) {
        if (*trim(item)) {
            append(names, &names->record, "\n", 1);
            append_name(names, item);
        }
    }
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void remember_blurred(struct names *names)
{
    append(names, &names->record, "", 1);
    append(names, &names->record, names->stored.data, names->stored.size);
    if (names->status != DBMEND_OK)
        return;

    char **node = tsearch(names->record.data, &names->blurred, compare_texts);

    if (!node)
        names->status = DBMEND_NO_MEMORY;
    else if (*node == names->record.data)
        names->record = (struct text_buffer){0};
}

static bool gather_name(void *context, const dbmend_value *value)
{
    struct names *names = context;

    if (value->kind == DBMEND_TEXT) {
        append(names, &names->stored, "\n", names->stored.size != 0);
        append(names, &names->stored, value->as.bytes.data, value->as.bytes.size);
    }
    return names->status == DBMEND_OK;
}

static bool study_record(void *context, const dbmend_record *record)
{
    struct names *names = context;

    names->stored.size = 0;
    if (!record->is_header && dbmend_record_walk(record, gather_name, names) == DBMEND_OK) {
        const char *stored = names->stored.data;
        size_t name_size = strcspn(stored, "\n");

        read_cells(names, stored, name_size, stored + name_size);
        if (names->status == DBMEND_OK && strcmp(names->record.data, stored) != 0)
            remember_blurred(names);
    }
    return names->status == DBMEND_OK;
}

static dbmend_status put_record(dbmend_builder *builder, const struct schema *schema,
                                const char *record)
{
    size_t size = strcspn(record, "\n");

    (void)dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_OBJECT});
    (void)dbmend_builder_put(
        builder,
        &(dbmend_value){.kind = DBMEND_TEXT, .key = schema->name_key, .as.bytes = {record, size}});
    (void)dbmend_builder_put(builder,
                             &(dbmend_value){.kind = DBMEND_LIST, .key = schema->names_key});
    for (record += size; *record++; record += size) {
        size = strcspn(record, "\n");
        (void)dbmend_builder_put(builder,
                                 &(dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {record, size}});
    }
    (void)dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});
    return dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});
}

static dbmend_status take_row(struct names *names, const struct sheet *sheet,
                              const struct schema *schema)
{
    const char *name = sheet->columns[NAME].cell;

    if (strchr(name, '\n'))
        return sheet_refuse(sheet, &sheet->columns[NAME], "holds a line break");
    read_cells(names, name, strlen(name), sheet->columns[LIST].cell);
    if (names->status != DBMEND_OK || build_start_record(sheet->text, sheet->line) != DBMEND_OK)
        return DBMEND_NO_MEMORY;

    char **blurred = tfind(names->record.data, &names->blurred, compare_texts);

    return put_record(sheet->text->builder, schema,
                      blurred ? *blurred + strlen(*blurred) + 1 : names->record.data);
}

dbmend_status build_names(struct build_text *text, const dbmend_source *like,
                          const struct header *header)
{
    const struct schema *schema = header->schema;
    struct wanted_column columns[COLUMNS] = {[STATE] = column_named(STATE_COLUMN, true),
                                             [NAME] = column_named(schema->name_key, false),
                                             [LIST] = column_named(schema->names_key, false)};
    struct sheet sheet = {.text = text, .columns = columns, .count = COLUMNS};
    struct names names = {0};
    dbmend_status status = sheet_open(&sheet);

    if (status == DBMEND_OK)
        status = read_records(like, header->format, study_record, &names);
    if (status == DBMEND_OK)
        status = names.status;
    while (sheet_next_row(&sheet, &status))
        status = take_row(&names, &sheet, schema);
    status = build_text_close(text, status);
    for (size_t i = NAME; i < COLUMNS && dbmend_builder_error(text->builder); i++)
        if (strncmp(text->result->key, columns[i].name, columns[i].name_size) == 0)
            sheet_blame(&sheet, &columns[i]);
    free_tree(names.blurred, free);
    free(names.stored.data);
    free(names.cell.data);
    free(names.record.data);
    sheet_close(&sheet);
    return status;
}
