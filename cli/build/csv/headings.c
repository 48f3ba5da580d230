#include "cli/build/csv/headings.h"

#include <stdlib.h>
#include <strings.h>

#include "cli/dump/csv_text.h"

enum {
    MOST_ROWS_TRIED = 100,
    /* Room for empty and stray columns. A wider row is not the headings, and is not sorted. */
    MOST_SPARE_COLUMNS = 16384
};

struct label {
    const char *text;
    size_t number;  /* of a wanted column, or the position of a heading */
    size_t partner; /* the number on the other side, or ABSENT */
};

/* Names are sorted to be matched, since a table may have 65,535 fields. */
struct matching {
    struct sheet *sheet;
    struct text_buffer name_texts;
    struct label *names;
    struct label *headings;
    size_t width;
};

static int by_number(const void *a, const void *b)
{
    size_t left = ((const struct label *)a)->number;
    size_t right = ((const struct label *)b)->number;

    return (left > right) - (left < right);
}

static int by_text(const void *a, const void *b)
{
    int order = strcmp(((const struct label *)a)->text, ((const struct label *)b)->text);

    return order ? order : by_number(b, a);
}

static int by_letters(const void *a, const void *b)
{
    int order = strcasecmp(((const struct label *)a)->text, ((const struct label *)b)->text);

    return order ? order : by_number(b, a);
}

/* Both a name and its heading go through this, so the two meet whatever was escaped or trimmed. */
static char *plain_label(char *text)
{
    char *to = text;

    unescape_csv_text(text);
    for (const char *from = text; *from; from++)
        if (*from != '\r')
            *to++ = *from;
    *to = '\0';
    return trim(text);
}

static dbmend_status list_names(struct matching *matching)
{
    const struct sheet *sheet = matching->sheet;
    struct text_buffer *texts = &matching->name_texts;
    dbmend_status status = DBMEND_OK;

    for (size_t i = 0; i < sheet->count; i++) {
        const struct wanted_column *column = &sheet->columns[i];

        for (size_t at = 0; at < column->name_size && status == DBMEND_OK; at++)
            status = column->name[at] ? text_append(texts, column->name + at, 1, SIZE_MAX)
                                      : text_append(texts, "\\x00", 4, SIZE_MAX);
        if (status == DBMEND_OK)
            status = text_append(texts, "", 1, SIZE_MAX);
    }
    for (size_t i = 0, at = 0; i < sheet->count && status == DBMEND_OK; i++) {
        char *text = texts->data + at;

        at += strlen(text) + 1;
        matching->names[i] = (struct label){plain_label(text), i, ABSENT};
    }
    return status;
}

/* Returns how many pairs it made. */
static size_t pair_up(struct matching *matching, bool in_any_case)
{
    struct label *name = matching->names;
    struct label *heading = matching->headings;
    const struct label *names_end = name + matching->sheet->count;
    const struct label *headings_end = heading + matching->width;
    size_t pairs = 0;

    qsort(name, matching->sheet->count, sizeof *name, in_any_case ? by_letters : by_text);
    qsort(heading, matching->width, sizeof *heading, in_any_case ? by_letters : by_text);
    while (name < names_end && heading < headings_end) {
        int order = (in_any_case ? strcasecmp : strcmp)(name->text, heading->text);

        if (name->partner != ABSENT || order < 0) {
            name++;
        } else if (heading->partner != ABSENT || order > 0) {
            heading++;
        } else {
            name->partner = heading->number;
            heading->partner = name->number;
            pairs++;
        }
    }
    return pairs;
}

/* Sets `*pairs` to the number of wanted columns that the row names. */
static dbmend_status match_row(struct matching *matching, const char *row, char separator,
                               size_t *pairs)
{
    struct sheet *sheet = matching->sheet;

    sheet->copy.size = 0;

    dbmend_status status = text_append(&sheet->copy, row, strlen(row), SIZE_MAX);
    char *rest = status == DBMEND_OK ? sheet->copy.data : NULL;
    size_t width = 0;

    for (; rest && width < sheet->count + MOST_SPARE_COLUMNS; width++)
        matching->headings[width] =
            (struct label){plain_label(cut_cell(&rest, separator)), width, ABSENT};
    matching->width = rest ? 0 : width;
    for (size_t i = 0; i < sheet->count; i++)
        matching->names[i].partner = ABSENT;
    *pairs = pair_up(matching, false);
    *pairs += pair_up(matching, true);
    return status;
}

/* Chooses the first row and separator that name the most columns, and leaves them matched. */
static dbmend_status match_best_row(struct matching *matching, size_t *most)
{
    struct sheet *sheet = matching->sheet;
    dbmend_status status = DBMEND_OK;
    const char *best = "";
    struct row row;
    size_t at = 0;

    for (int tried = 0; tried < MOST_ROWS_TRIED && next_row(&sheet->rows, &at, &row); tried++) {
        for (const char *separator = SEPARATORS; *separator && status == DBMEND_OK; separator++) {
            size_t pairs = 0;

            if (strchr(row.text, *separator))
                status = match_row(matching, row.text, *separator, &pairs);
            if (pairs <= *most)
                continue;
            *most = pairs;
            best = row.text;
            sheet->separator = *separator;
            sheet->heading_line = row.line;
            sheet->first_row = at;
        }
    }
    return status == DBMEND_OK ? match_row(matching, best, sheet->separator, most) : status;
}

static dbmend_status refuse_headless(struct sheet *sheet)
{
    const struct wanted_column *last = &sheet->columns[sheet->count - 1];
    struct row first = {1, ""};

    if (!next_row(&sheet->rows, &(size_t){0}, &first))
        return build_refuse(sheet->text, 1, 0, "the file is empty");
    if (first.text[0] == '{' || first.text[0] == '[')
        return build_refuse(
            sheet->text, first.line, 0,
            "--like is for CSV; a dump in JSON has its own header, so leave the flag out");
    return build_refuse(sheet->text, first.line, 0,
                        "none of the first %d rows has the headings that 'dbmend dump --csv' "
                        "writes for that database, such as \"%.*s\"",
                        MOST_ROWS_TRIED, (int)last->name_size, last->name);
}

/* The headings are still sorted by their letters, so equal ones are neighbours. */
static bool is_repeated(const struct matching *matching, const struct label *heading)
{
    const struct label *last = matching->headings + matching->width - 1;

    return (heading > matching->headings && heading[-1].partner != ABSENT
            && strcasecmp(heading[-1].text, heading->text) == 0)
           || (heading < last && heading[1].partner != ABSENT
               && strcasecmp(heading[1].text, heading->text) == 0);
}

static dbmend_status place_columns(struct matching *matching)
{
    struct sheet *sheet = matching->sheet;

    sheet->width = matching->width;
    sheet->by_position = calloc(sheet->width + 1, sizeof(struct wanted_column *));
    if (!sheet->by_position)
        return DBMEND_NO_MEMORY;
    for (size_t i = 0; i < sheet->width; i++) {
        const struct label *heading = &matching->headings[i];
        size_t position = heading->number;

        if (heading->partner != ABSENT) {
            sheet->by_position[position] = &sheet->columns[heading->partner];
            sheet->by_position[position]->position = position;
        } else if (is_repeated(matching, heading)) {
            return build_refuse(sheet->text, sheet->heading_line, position + 1,
                                "the heading \"%.40s\" stands twice; remove one of the columns",
                                heading->text);
        } else if (*heading->text) {
            sheet->by_position[position] = &sheet->unwanted;
            build_warn(sheet->text, sheet->heading_line, position + 1,
                       "columns that the database does not have, such as this one, are left out");
        }
    }
    for (const struct wanted_column *column = sheet->columns;
         column < sheet->columns + sheet->count; column++)
        if (column->position == ABSENT && !column->is_optional)
            return build_refuse(
                sheet->text, sheet->heading_line, 0,
                "the column \"%.*s\" is missing; to change the fields, edit the dump in JSON",
                (int)column->name_size, column->name);
    return DBMEND_OK;
}

dbmend_status find_headings(struct sheet *sheet)
{
    struct label *labels = calloc(2 * sheet->count + MOST_SPARE_COLUMNS, sizeof *labels);
    size_t pairs = 0;

    if (!labels)
        return DBMEND_NO_MEMORY;

    struct matching matching = {.sheet = sheet, .names = labels, .headings = labels + sheet->count};
    dbmend_status status = list_names(&matching);

    if (status == DBMEND_OK)
        status = match_best_row(&matching, &pairs);
    if (status == DBMEND_OK)
        status = sheet->heading_line ? place_columns(&matching) : refuse_headless(sheet);
    free(matching.name_texts.data);
    free(labels);
    return status;
}
