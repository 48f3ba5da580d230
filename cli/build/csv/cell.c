#include "cli/build/csv/cell.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/build/csv/truth.h"

enum {
    SPREADSHEET_DIGITS = 15
};

static bool is_null(const char *cell)
{
    static const char *const words[] = {"", "null", "NA", "N/A", "#N/A"};

    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strcasecmp(cell, words[i]) == 0)
            return true;
    return false;
}

void study_value(struct cell_reader *reader, const struct wanted_column *column, dbmend_kind kind)
{
    const char *cell = cell_text(column);
    unsigned marks = marks_that_fit(cell);

    if (marks != EITHER_MARK)
        reader->marks |= marks;
    if (kind != DBMEND_DOUBLE && strlen(cell) > SPREADSHEET_DIGITS
        && read_number(cell, DECIMAL_POINT, &reader->number))
        reader->has_long_numbers |= reader->number.significant > SPREADSHEET_DIGITS;
}

/* 0 if the cell has two meanings. Where no other cell tells, the separator may: spreadsheets use
 * semicolons where the comma is decimal. */
static unsigned mark_for(const struct cell_reader *reader, const char *cell)
{
    unsigned marks = marks_that_fit(cell);
    unsigned shown = reader->marks;
    unsigned usual = reader->sheet->separator == ';' ? DECIMAL_COMMA : DECIMAL_POINT;

    if (marks != EITHER_MARK)
        return marks ? marks : DECIMAL_POINT;
    if (shown)
        return shown == EITHER_MARK ? 0 : shown;
    return strchr(cell, usual == DECIMAL_COMMA ? ',' : '.') ? usual : 0;
}

static bool read_non_finite(const char *cell, double *real)
{
    const char *word = cell + (*cell == '-' || *cell == '+');

    *real = *cell == '-' ? -HUGE_VAL : HUGE_VAL;
    if (strcasecmp(word, "NaN") == 0)
        *real = (double)NAN;
    return isnan(*real) || strcasecmp(word, "Infinity") == 0 || strcasecmp(word, "inf") == 0;
}

static dbmend_status read_numeric(struct cell_reader *reader, const struct wanted_column *column,
                                  bool is_whole, dbmend_value *value)
{
    const struct sheet *sheet = reader->sheet;
    const char *cell = cell_text(column);
    struct number *number = &reader->number;
    unsigned mark = mark_for(reader, cell);

    value->kind = DBMEND_DOUBLE;
    if (!is_whole && read_non_finite(cell, &value->as.real))
        return DBMEND_OK;
    if (!mark)
        return sheet_refuse(sheet, column,
                            "may have a decimal mark or a sign between thousands; write it without "
                            "that sign, or with a fourth decimal");
    if (!read_number(cell, mark, number))
        return sheet_refuse(sheet, column, "is not a number");
    if (is_whole && number->lacks_units)
        return sheet_refuse(sheet, column,
                            "may have been rounded by a spreadsheet; write out all its digits, and "
                            "import the column as text to keep them");
    if (is_whole && number->is_plain_integer) {
        if (number->digits > SPREADSHEET_DIGITS && !reader->has_long_numbers)
            build_warn(sheet->text, sheet->line, column->position + 1,
                       "this number has only zeros after its 15th digit, as if a spreadsheet had "
                       "rounded it; import the column as text to keep all digits");
        *value =
            (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {number->text, number->whole_size}};
        return DBMEND_OK;
    }
    errno = 0;
    value->as.real = strtod(number->text, NULL);
    if (errno && (isinf(value->as.real) || value->as.real == 0))
        return sheet_refuse(sheet, column, "is out of the range of any float");
    return DBMEND_OK;
}

dbmend_status read_value(struct cell_reader *reader, const struct wanted_column *column,
                         dbmend_kind kind, dbmend_value *value)
{
    *value = (dbmend_value){.kind = DBMEND_NULL};
    if (is_null(cell_text(column)))
        return DBMEND_OK;
    if (kind == DBMEND_NULL)
        return sheet_refuse(reader->sheet, column, "stands in a field that has no bytes");
    if (kind != DBMEND_BOOL)
        return read_numeric(reader, column, kind != DBMEND_DOUBLE, value);
    value->kind = DBMEND_BOOL;
    if (!read_truth(cell_text(column), &value->as.boolean))
        return sheet_refuse(reader->sheet, column, "is neither true nor false");
    return DBMEND_OK;
}
