#include "cli/build/csv/table.h"

#include <stdlib.h>

#include "cli/build/csv/cell.h"
#include "cli/build/csv/time_cell.h"
#include "cli/dump/csv_text.h"

/* The fields come last, so that one named "time" gets the second column of that name. */
enum {
    INDEX,
    TIME,
    STATE,
    FIRST_FIELD
};

struct table {
    const struct header *header;
    struct sheet sheet;
    struct cell_reader cells;
    struct time_reader times;
};

/* Negative if there is none; the builder refuses a value that is no index. */
static int64_t index_of(const dbmend_value *value)
{
    if (value->kind == DBMEND_DOUBLE)
        return value->as.real >= 0 && value->as.real <= UINT32_MAX ? (int64_t)value->as.real : -1;
    return value->kind == DBMEND_TEXT ? strtoll(value->as.bytes.data, NULL, 10) : -1;
}

static dbmend_status study_rows(struct table *table)
{
    const struct wanted_column *columns = table->sheet.columns;
    dbmend_status status = DBMEND_OK;
    dbmend_value index;

    while (sheet_next_row(&table->sheet, &status)) {
        study_value(&table->cells, &columns[INDEX], DBMEND_UINT);
        for (size_t i = 0; i < table->header->column_count; i++)
            study_value(&table->cells, &columns[FIRST_FIELD + i], table->header->columns[i].kind);
    }
    /* Reading an index takes the decimal mark, which is only known now. */
    while (columns[TIME].position != ABSENT && sheet_next_row(&table->sheet, &status)) {
        status = read_value(&table->cells, &columns[INDEX], DBMEND_UINT, &index);
        study_time(&table->times, index_of(&index));
    }
    return status;
}

static void put_member(dbmend_builder *builder, const char *key, dbmend_value value)
{
    value.key = key;
    if (value.kind != DBMEND_NULL)
        (void)dbmend_builder_put(builder, &value);
}

static dbmend_status put_row(struct table *table)
{
    const struct schema *schema = table->header->schema;
    const struct wanted_column *columns = table->sheet.columns;
    dbmend_builder *builder = table->sheet.text->builder;
    dbmend_value value;
    dbmend_value time;
    dbmend_status status = read_value(&table->cells, &columns[INDEX], DBMEND_UINT, &value);

    if (status == DBMEND_OK)
        status = read_time(&table->times, index_of(&value), &time);
    if (status == DBMEND_OK)
        status = build_start_record(table->sheet.text, table->sheet.line);
    if (status != DBMEND_OK)
        return status;
    put_member(builder, NULL, (dbmend_value){.kind = DBMEND_OBJECT});
    put_member(builder, schema->index_key, value);
    put_member(builder, schema->time_key, time);
    put_member(builder, schema->values_key, (dbmend_value){.kind = DBMEND_LIST});
    for (size_t i = 0; i < table->header->column_count; i++) {
        status = read_value(&table->cells, &columns[FIRST_FIELD + i],
                            table->header->columns[i].kind, &value);
        if (status != DBMEND_OK)
            return status;
        (void)dbmend_builder_put(builder, &value);
    }
    put_member(builder, NULL, (dbmend_value){.kind = DBMEND_END});
    return dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});
}

/* The builder blames "values[2]", which the user knows as a column. */
static void blame_column(const struct table *table)
{
    const struct wanted_column *columns = table->sheet.columns;
    const char *key = table->sheet.text->result->key;
    const char *item = strchr(key, '[');
    size_t field = item ? strtoul(item + 1, NULL, 10) : SIZE_MAX;

    if (field < table->header->column_count)
        sheet_blame(&table->sheet, &columns[FIRST_FIELD + field]);
    else if (strcmp(key, columns[INDEX].name) == 0 && columns[INDEX].position != ABSENT)
        sheet_blame(&table->sheet, &columns[INDEX]);
    else if (strcmp(key, columns[TIME].name) == 0)
        sheet_blame(&table->sheet, &columns[TIME]);
}

static dbmend_status put_rows(struct table *table)
{
    struct sheet *sheet = &table->sheet;
    dbmend_status status = sheet_open(sheet);

    /* Without either, an empty row could be a record of nulls or no record. */
    if (status == DBMEND_OK && sheet->columns[INDEX].position == ABSENT
        && sheet->columns[TIME].position == ABSENT)
        return build_refuse(sheet->text, sheet->heading_line, 0,
                            "the column \"%s\" is missing, which says where each record belongs",
                            sheet->columns[INDEX].name);
    if (status == DBMEND_OK)
        status = study_rows(table);
    while (sheet_next_row(sheet, &status))
        status = put_row(table);
    return status;
}

dbmend_status build_table(struct build_text *text, const struct header *header)
{
    size_t count = FIRST_FIELD + header->column_count;
    struct wanted_column *columns = calloc(count, sizeof *columns);

    if (!columns)
        return build_text_close(text, DBMEND_NO_MEMORY);

    struct table table = {header,
                          {.text = text, .columns = columns, .count = count},
                          {.sheet = &table.sheet},
                          {&table.sheet, header, &columns[TIME], 0}};

    columns[INDEX] = column_named(header->schema->index_key, true);
    columns[TIME] = column_named(header->schema->time_key, true);
    columns[STATE] = column_named(STATE_COLUMN, true);
    for (size_t i = 0; i < header->column_count; i++)
        columns[FIRST_FIELD + i] = (struct wanted_column){
            header->columns[i].name, header->columns[i].name_size, false, ABSENT, ""};

    dbmend_status status = build_text_close(text, put_rows(&table));

    if (dbmend_builder_error(text->builder))
        blame_column(&table);
    sheet_close(&table.sheet);
    free(columns);
    return status;
}
