#include "cli/show/csv.h"

#include <math.h>
#include <stdio.h>

#include "cli/show/csv_text.h"
#include "cli/show/header.h"
#include "cli/show/value.h"

enum {
    MOST_KEYS = 8,
    LONGEST_KEY = 32
};

/* The columns are the records' keys, and then one for each item of their "values". */
struct sheet {
    struct output *out;
    struct table_header header;
    char keys[MOST_KEYS][LONGEST_KEY];
    size_t key_count;
    size_t widest;
    bool is_ascii;
    bool out_of_memory;
};

struct row {
    struct sheet *sheet;
    size_t depth;
    size_t skipped_depth; /* of the list or object that is being left out, or 0 */
    bool in_values;
    size_t items; /* of "values", so far */
    size_t column;
    size_t joined_depth; /* of the list whose items share the cell, or 0 */
    size_t joined;
};

/* Keys that say how a record is stored, not what it holds. */
static bool is_left_out(const dbmend_value *value, size_t depth)
{
    return has_key(value, "raw") || has_key(value, "offsets") || has_key(value, "document")
           || has_key(value, "empty_documents") || (depth > 1 && has_key(value, "type"));
}

/* Follows the nesting, and says whether the value is for the sheet. Afterwards `row->depth` counts
 * the lists and objects that are open. */
static bool step(struct row *row, const dbmend_value *value)
{
    bool is_shown = !row->skipped_depth && !is_left_out(value, row->depth);

    if (value->kind == DBMEND_END && row->skipped_depth == row->depth)
        row->skipped_depth = 0;
    if (row->depth == 1)
        row->in_values = has_key(value, "values");
    row->items += row->in_values && row->depth == 2 && value->kind != DBMEND_END;
    row->depth += opens_nest(value);
    row->depth -= value->kind == DBMEND_END;
    if (!is_shown && !row->skipped_depth && opens_nest(value))
        row->skipped_depth = row->depth;
    return is_shown;
}

static size_t column_of(const struct sheet *sheet, const char *key)
{
    size_t column = 0;

    while (column < sheet->key_count && strcmp(sheet->keys[column], key) != 0)
        column++;
    return column;
}

static void add_column(struct sheet *sheet, const char *key)
{
    if (column_of(sheet, key) == sheet->key_count && sheet->key_count < MOST_KEYS)
        (void)snprintf(sheet->keys[sheet->key_count++], LONGEST_KEY, "%s", key);
}

static void note_text(struct sheet *sheet, const char *text, size_t size)
{
    for (size_t i = 0; i < size && sheet->is_ascii; i++)
        sheet->is_ascii = (unsigned char)text[i] < 0x80;
}

static bool measure_value(void *context, const dbmend_value *value)
{
    struct row *row = context;
    struct sheet *sheet = row->sheet;
    bool is_member = row->depth == 1 && value->key;

    if (!step(row, value))
        return true;
    if (is_member && !row->in_values)
        add_column(sheet, value->key);
    if (value->kind == DBMEND_TEXT)
        note_text(sheet, value->as.bytes.data, value->as.bytes.size);
    if (row->items > sheet->widest)
        sheet->widest = row->items;
    return true;
}

static bool measure_record(void *context, const dbmend_record *record)
{
    struct sheet *sheet = context;

    if (!record->is_header)
        return dbmend_record_walk(record, measure_value, &(struct row){.sheet = sheet})
               == DBMEND_OK;
    sheet->out_of_memory = !table_header_read(&sheet->header, record);
    sheet->widest = sheet->header.name_count;
    /* So that an empty table has these columns too. */
    if (sheet->header.has_ring)
        add_column(sheet, "index");
    if (sheet->header.duration)
        add_column(sheet, "time");
    for (size_t i = 0; i < sheet->header.name_count; i++)
        note_text(sheet, sheet->header.names[i].text, sheet->header.names[i].size);
    return !sheet->out_of_memory;
}

/* A minus is harmless only where the whole cell is a number. */
static bool minus_needs_guard(const dbmend_value *value, bool is_alone)
{
    if (is_real(value))
        return signbit(value->as.real) && !isnan(value->as.real)
               && (!is_alone || isinf(value->as.real));
    return value->kind == DBMEND_INT && value->as.integer < 0 && !is_alone;
}

static void print_scalar(struct row *row, const dbmend_value *value)
{
    struct output *out = row->sheet->out;
    bool is_alone = !row->joined_depth;
    bool starts_cell = is_alone || row->joined++ == 0;

    if (!starts_cell)
        output_text(out, ", ");
    if (value->kind == DBMEND_TEXT && is_alone) {
        output_csv_cell(out, value->as.bytes.data, value->as.bytes.size);
    } else if (value->kind == DBMEND_TEXT) {
        output_csv_text(out, value->as.bytes.data, value->as.bytes.size, starts_cell);
    } else if (value->kind == DBMEND_BYTES) {
        /* Without the prefix, a spreadsheet would read 0012 or 1e10 as a number. */
        output_text(out, "0x");
        output_hex(out, value->as.bytes.data, value->as.bytes.size);
    } else if (!(value->kind == DBMEND_NULL && is_alone) && !output_time(out, value)) {
        output_repeat(out, '\'', starts_cell && minus_needs_guard(value, is_alone));
        output_plain_value(out, value);
    }
}

static void move_to(struct row *row, size_t column)
{
    for (; row->column < column; row->column++)
        output_char(row->sheet->out, ',');
}

static bool print_value(void *context, const dbmend_value *value)
{
    struct row *row = context;
    const struct sheet *sheet = row->sheet;
    size_t depth = row->depth;

    if (!step(row, value))
        return true;
    if (value->kind == DBMEND_END) {
        if (depth == row->joined_depth) {
            output_char(sheet->out, '"');
            row->joined_depth = 0;
        }
        return true;
    }
    if (depth == 0 || (depth == 1 && row->in_values))
        return true;
    if (row->in_values)
        move_to(row, sheet->key_count + row->items - 1);
    else if (depth == 1)
        move_to(row, column_of(sheet, value->key));
    if (value->kind == DBMEND_LIST && !row->joined_depth) {
        output_char(sheet->out, '"');
        row->joined_depth = row->depth;
        row->joined = 0;
    } else if (!opens_nest(value)) {
        print_scalar(row, value);
    }
    return true;
}

static void print_headings(const struct sheet *sheet)
{
    struct output *out = sheet->out;

    /* Excel reads UTF-8 only behind a byte-order mark, and other tools are better off without. */
    if (!sheet->is_ascii)
        output_text(out, "\xEF\xBB\xBF");
    for (size_t column = 0; column < sheet->key_count + sheet->widest; column++) {
        size_t item = column - sheet->key_count;

        if (column < sheet->key_count) {
            output_text(out, sheet->keys[column]);
        } else if (item < sheet->header.name_count) {
            output_csv_cell(out, sheet->header.names[item].text, sheet->header.names[item].size);
        } else {
            output_text(out, "value");
            output_u64(out, item + 1);
        }
        output_char(out, column + 1 < sheet->key_count + sheet->widest ? ',' : '\n');
    }
}

static bool print_record(void *context, const dbmend_record *record)
{
    enum {
        /* Past this width short rows are not filled up: one wide row among many would otherwise
         * make the output grow with the square of the input. */
        WIDEST_FILLED = 256
    };
    struct row row = {.sheet = context};
    struct output *out = row.sheet->out;
    size_t columns = row.sheet->key_count + row.sheet->widest;
    uint64_t start = output_size(out);

    if (record->is_header) {
        print_headings(row.sheet);
        return !out->error;
    }
    (void)dbmend_record_walk(record, print_value, &row);
    if (columns && columns <= WIDEST_FILLED)
        move_to(&row, columns - 1);
    /* An empty line is no row to most readers. */
    output_text(out, output_size(out) == start ? "\"\"\n" : "\n");
    return !out->error;
}

dbmend_status print_csv(struct output *out, const dbmend_source *source, dbmend_options *options,
                        dbmend_report **report)
{
    struct sheet sheet = {.out = out, .is_ascii = true};

    dbmend_options_on_record(options, measure_record, &sheet);

    dbmend_status status = dbmend_check(source, options, report);

    if (status == DBMEND_OK) {
        dbmend_report_free(*report);
        dbmend_options_on_record(options, print_record, &sheet);
        status = dbmend_check(source, options, report);
    }
    dbmend_options_on_record(options, NULL, NULL);
    table_header_free(&sheet.header);
    return sheet.out_of_memory ? DBMEND_NO_MEMORY : status;
}
