#include "cli/dump/csv.h"

#include <math.h>
#include <stdio.h>

#include "cli/dump/csv_text.h"
#include "cli/formats/header.h"
#include "cli/text/value.h"
#include "cli/text/words.h"

enum {
    MOST_KEYS = 8,
    LONGEST_KEY = 32
};

/* The columns are the records' keys, their state if it is asked for, and then one for each item of
 * their values. */
struct sheet {
    struct output *out;
    struct state_cursor *states;
    struct header header;
    char keys[MOST_KEYS][LONGEST_KEY];
    size_t key_count;
    size_t widest;
    bool is_ascii;
};

struct row {
    struct sheet *sheet;
    size_t depth;
    size_t skipped_depth; /* of the list or object that is being left out, or 0 */
    bool in_values;
    size_t items; /* of values, so far */
    size_t column;
    size_t joined_depth; /* of the list whose items share the cell, or 0 */
    size_t joined;
    bool has_state;
};

static bool is_left_out(const struct schema *schema, const dbmend_value *value, size_t depth)
{
    for (const char *const *key = schema->storage_keys; value->key && *key; key++)
        if (has_key(value, *key))
            return true;
    return depth > 1 && has_key(value, schema->item_type_key);
}

/* Follows the nesting, and says whether the value is for the sheet. Afterwards `row->depth` counts
 * the lists and objects that are open. */
static bool step(struct row *row, const dbmend_value *value)
{
    const struct schema *schema = row->sheet->header.schema;
    bool is_shown = !row->skipped_depth && !is_left_out(schema, value, row->depth);

    if (value->kind == DBMEND_END && row->skipped_depth == row->depth)
        row->skipped_depth = 0;
    if (row->depth == 1)
        row->in_values = has_key(value, schema->values_key);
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
    return record->is_header
           || dbmend_record_walk(record, measure_value, &(struct row){.sheet = context})
                  == DBMEND_OK;
}

/* So that an empty table has its columns too. */
static void measure_header(struct sheet *sheet)
{
    const struct header *header = &sheet->header;

    sheet->widest = header->column_count;
    if (header->has_ring)
        add_column(sheet, header->schema->index_key);
    if (header->duration)
        add_column(sheet, header->schema->time_key);
    for (size_t i = 0; i < header->column_count; i++)
        note_text(sheet, header->columns[i].name, header->columns[i].name_size);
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

/* Its column is the last before the items. */
static void print_state(struct row *row)
{
    const struct sheet *sheet = row->sheet;

    if (sheet->states && !row->has_state) {
        move_to(row, sheet->key_count - 1);
        output_text(sheet->out, state_name(sheet->states->state));
        row->has_state = true;
    }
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
    if (row->in_values)
        print_state(row);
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
        } else if (item < sheet->header.column_count) {
            output_csv_cell(out, sheet->header.columns[item].name,
                            sheet->header.columns[item].name_size);
        } else {
            output_text(out, UNNAMED_COLUMN);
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
    if (row.sheet->states && !state_cursor_advance(row.sheet->states))
        return false;
    (void)dbmend_record_walk(record, print_value, &row);
    print_state(&row);
    if (columns && columns <= WIDEST_FILLED)
        move_to(&row, columns - 1);
    /* An empty line is no row to most readers. */
    output_text(out, output_size(out) == start ? "\"\"\n" : "\n");
    return !out->error;
}

dbmend_status print_csv(struct output *out, const dbmend_source *source,
                        const dbmend_format *format, dbmend_options *options,
                        struct state_cursor *states, dbmend_report **report)
{
    struct sheet sheet = {.out = out, .states = states, .is_ascii = true};
    dbmend_status status = header_read(&sheet.header, source, format);

    measure_header(&sheet);
    dbmend_options_on_record(options, measure_record, &sheet);
    if (status == DBMEND_OK)
        status = dbmend_check(source, options, report);
    if (status == DBMEND_OK) {
        dbmend_report_free(*report);
        if (states)
            add_column(&sheet, STATE_COLUMN);
        dbmend_options_on_record(options, print_record, &sheet);
        status = dbmend_check(source, options, report);
    }
    dbmend_options_on_record(options, NULL, NULL);
    header_free(&sheet.header);
    return status;
}
