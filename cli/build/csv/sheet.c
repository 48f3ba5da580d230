#include "cli/build/csv/sheet.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/build/csv/headings.h"

dbmend_status sheet_open(struct sheet *sheet)
{
    dbmend_status status = read_rows(sheet->text, &sheet->rows);

    if (status == DBMEND_OK)
        status = find_headings(sheet);
    sheet->next_row = sheet->first_row;
    return status;
}

void sheet_close(struct sheet *sheet)
{
    free(sheet->rows.data);
    free(sheet->copy.data);
    free((void *)sheet->by_position);
}

static dbmend_status split_row(struct sheet *sheet, bool *is_empty)
{
    char *rest = sheet->copy.data;

    for (size_t i = 0; i < sheet->count; i++)
        sheet->columns[i].cell = "";
    for (size_t position = 0; rest; position++) {
        const char *cell = cut_cell(&rest, sheet->separator);
        bool is_surplus = position >= sheet->width;

        *is_empty &= !*cell;
        /* An empty cell too may have been pushed out by a decimal comma. */
        if (is_surplus && (*cell || (sheet->separator == ',' && !*is_empty)))
            return build_refuse(sheet->text, sheet->line, position + 1,
                                "the row has more cells than the %zu of the headings; a cell that "
                                "holds the separator needs quotes",
                                sheet->width);
        if (!is_surplus && sheet->by_position[position])
            sheet->by_position[position]->cell = cell;
        else if (*cell)
            return build_refuse(sheet->text, sheet->line, position + 1,
                                "\"%.40s\" stands in a column without a heading", cell);
    }
    return DBMEND_OK;
}

bool sheet_next_row(struct sheet *sheet, dbmend_status *status)
{
    struct row row;

    for (bool is_empty = true; is_empty && *status == DBMEND_OK;) {
        if (!next_row(&sheet->rows, &sheet->next_row, &row)) {
            sheet->next_row = sheet->first_row;
            return false;
        }
        sheet->line = row.line;
        sheet->copy.size = 0;
        *status = text_append(&sheet->copy, row.text, strlen(row.text), SIZE_MAX);
        if (*status == DBMEND_OK)
            *status = split_row(sheet, &is_empty);
    }
    return *status == DBMEND_OK;
}

void sheet_blame(const struct sheet *sheet, const struct wanted_column *column)
{
    struct build_result *result = sheet->text->result;

    result->column = column->position == ABSENT ? 0 : column->position + 1;
    (void)snprintf(result->key, sizeof result->key, "%.*s", (int)column->name_size, column->name);
}

dbmend_status sheet_refuse(const struct sheet *sheet, const struct wanted_column *column,
                           const char *reason)
{
    dbmend_status status =
        build_refuse(sheet->text, sheet->line, 0, "\"%.40s\" %s", column->cell, reason);

    sheet_blame(sheet, column);
    return status;
}
