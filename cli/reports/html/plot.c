#include "cli/reports/html/plot.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/dump/states.h"
#include "cli/formats/records.h"
#include "cli/reports/html/map.h"
#include "cli/reports/html/markup.h"
#include "cli/text/value.h"

enum {
    MOST_PLOTS = 64,
    HEIGHT = 100,
    MARGIN = 6,
    CELL_WIDTH = 4
};

enum trust {
    TRUSTED,
    DOUBTED,
    TRUSTS
};

/* Empty while `count` is 0. */
struct range {
    double least, most;
    uint64_t count;
};

struct series {
    size_t column;
    bool is_single;
    struct range whole[TRUSTS];
    struct range parts[TRUSTS][MAP_CELLS];
};

struct plots {
    const struct header *header;
    uint64_t records;
    size_t parts; /* that the records are shared among */
    struct series *series;
    size_t count;

    /* The record at hand. */
    struct state_cursor states;
    size_t part;
    bool in_values;
    size_t column, next_series;
};

static void widen(struct range *range, double number)
{
    range->least = range->count && range->least < number ? range->least : number;
    range->most = range->count && range->most > number ? range->most : number;
    range->count++;
}

static double number_of(const dbmend_value *value)
{
    if (value->kind == DBMEND_INT)
        return (double)value->as.integer;
    if (value->kind == DBMEND_UINT)
        return (double)value->as.natural;
    return is_real(value) ? value->as.real : (double)NAN;
}

static bool take_value(void *context, const dbmend_value *value)
{
    struct plots *plots = context;
    struct series *series = &plots->series[plots->next_series];
    enum trust trust = plots->states.state == DBMEND_DOUBTFUL ? DOUBTED : TRUSTED;

    if (!plots->in_values) {
        plots->in_values = has_key(value, plots->header->schema->values_key);
        return true;
    }
    if (plots->column++ != series->column)
        return true;
    if (isfinite(number_of(value))) {
        series->is_single = value->kind == DBMEND_FLOAT;
        widen(&series->whole[trust], number_of(value));
        widen(&series->parts[trust][plots->part], number_of(value));
    }
    return ++plots->next_series < plots->count;
}

static bool take_record(void *context, const dbmend_record *record)
{
    struct plots *plots = context;

    if (record->is_header)
        return true;
    plots->part = (size_t)(plots->states.next * plots->parts / plots->records);
    plots->in_values = false;
    plots->column = plots->next_series = 0;
    /* A file that changed meanwhile may have more records than its header had. */
    if (plots->part >= plots->parts || !state_cursor_advance(&plots->states))
        return false;
    (void)dbmend_record_walk(record, take_value, plots);
    return true;
}

/* A value outside the scale is drawn at the very edge. Halves keep the widest range finite. */
static int height_of(const struct range *scale, double number)
{
    double span = scale->most / 2 - scale->least / 2;

    if (number < scale->least || number > scale->most)
        return number < scale->least ? HEIGHT : 0;
    if (span <= 0)
        return HEIGHT / 2;
    return HEIGHT - MARGIN
           - (int)((number / 2 - scale->least / 2) / span * (HEIGHT - 2 * MARGIN) + 0.5);
}

/* Goes through the least and the most of each part, and breaks where a part has no value. */
static void print_line(struct output *out, const struct plots *plots, const struct range *parts,
                       const struct range *scale, const char *class)
{
    int last = 0;

    output_format(out, "<path class=\"%s\" d=\"", class);
    for (size_t i = 0; i < plots->parts; i++) {
        if (!parts[i].count)
            continue;

        int low = height_of(scale, parts[i].least);
        int high = height_of(scale, parts[i].most);
        bool rises = abs(last - low) < abs(last - high);

        last = rises ? high : low;
        output_format(out, "%c%zu %dV%d", i && parts[i - 1].count ? 'L' : 'M',
                      (2 * i + 1) * MAP_CELLS * CELL_WIDTH / (2 * plots->parts), rises ? low : high,
                      last);
    }
    output_text(out, "\"/>");
}

static void print_bands(struct output *out, const enum cell *cells)
{
    for (size_t start = 0, end = 0; start < MAP_CELLS; start = end) {
        while (end < MAP_CELLS && cells[end] == cells[start])
            end++;
        if (cells[start] == CELL_LOST || cells[start] == CELL_DOUBTFUL
            || cells[start] == CELL_BORROWED)
            output_format(out, "<rect class=\"%s\" x=\"%zu\" width=\"%zu\" height=\"%d\"/>",
                          cell_name(cells[start]), start * CELL_WIDTH, (end - start) * CELL_WIDTH,
                          HEIGHT);
    }
}

static void print_range(struct output *out, const struct series *series, const struct range *range)
{
    dbmend_value value = {.kind = series->is_single ? DBMEND_FLOAT : DBMEND_DOUBLE,
                          .as.real = range->least};

    output_plain_value(out, &value);
    output_text(out, " to ");
    value.as.real = range->most;
    output_plain_value(out, &value);
}

static int ascending(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;

    return (left > right) - (left < right);
}

/* One wild number would flatten all the others. So the trusted values set the scale, with the
 * middle half of the doubtful ones if those are more; the rest may only widen it by its span on
 * each side. */
static struct range scale_of(const struct plots *plots, const struct series *series)
{
    struct range scale = series->whole[TRUSTED];
    double doubted[2 * MAP_CELLS];
    size_t count = 0;

    for (const struct range *part = series->parts[DOUBTED];
         part < series->parts[DOUBTED] + plots->parts; part++) {
        if (part->count) {
            doubted[count++] = part->least;
            doubted[count++] = part->most;
        }
    }
    qsort(doubted, count, sizeof *doubted, ascending);
    if (count && series->whole[DOUBTED].count > scale.count) {
        widen(&scale, doubted[count / 4]);
        widen(&scale, doubted[count - 1 - count / 4]);
    }

    double span = scale.most - scale.least;
    double least = scale.least - span;
    double most = scale.most + span;

    for (size_t i = 0; i < count; i++)
        if (doubted[i] >= least && doubted[i] <= most)
            widen(&scale, doubted[i]);
    return scale;
}

static void print_plot(struct output *out, const struct plots *plots, const struct series *series,
                       const enum cell *cells)
{
    const struct column *column = &plots->header->columns[series->column];
    const struct range *doubted = &series->whole[DOUBTED];
    struct range scale = scale_of(plots, series);

    output_text(out, "\n<figure class=\"plot\"><figcaption><bdi>");
    output_html(out, column->name, column->name_size);
    output_text(out, "</bdi> ");
    if (scale.count)
        print_range(out, series, &scale);
    else
        output_text(out, "has no values");
    if (doubted->count && (doubted->least < scale.least || doubted->most > scale.most)) {
        output_text(out, "; doubtful values, ");
        print_range(out, series, doubted);
        output_text(out, ", leave the scale");
    }
    output_format(out,
                  "</figcaption><svg viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\" "
                  "aria-hidden=\"true\">",
                  MAP_CELLS * CELL_WIDTH, HEIGHT);
    print_bands(out, cells);
    print_line(out, plots, series->parts[TRUSTED], &scale, "trusted");
    print_line(out, plots, series->parts[DOUBTED], &scale, "doubtful");
    output_text(out, "</svg></figure>");
}

static void print_end(struct output *out, const struct header *header, int64_t index)
{
    dbmend_value time = time_of_index(header, index);
    char text[NUMBER_ROOM];

    output_format(out, "<span>record %" PRId64, index);
    if (write_time(text, &time))
        output_format(out, "<br>%s UTC", text);
    output_text(out, "</span>");
}

void print_html_axis(struct output *out, const struct header *header)
{
    if (!header->has_ring || header->min_index < 0)
        return;
    output_text(out, "<div class=\"axis\">");
    print_end(out, header, header->min_index);
    print_end(out, header, header->max_index);
    output_text(out, "</div>");
}

static bool is_numeric(const struct column *column)
{
    return column->kind != DBMEND_NULL && column->kind != DBMEND_BOOL;
}

void print_html_plots(struct output *out, const struct header *header, const dbmend_source *table,
                      const dbmend_plan *plan, const enum cell *cells)
{
    struct plots plots = {.header = header, .states = {.plan = plan}};
    size_t numeric = 0;

    for (size_t i = 0; i < header->column_count; i++)
        numeric += is_numeric(&header->columns[i]);
    if (!numeric || header->min_index < 0 || header->max_index < header->min_index)
        return;
    plots.records = (uint64_t)(header->max_index - header->min_index) + 1;
    plots.parts = plots.records < MAP_CELLS ? (size_t)plots.records : MAP_CELLS;
    plots.series = calloc(numeric < MOST_PLOTS ? numeric : MOST_PLOTS, sizeof *plots.series);
    for (size_t i = 0; plots.series && i < header->column_count && plots.count < MOST_PLOTS; i++)
        if (is_numeric(&header->columns[i]))
            plots.series[plots.count++].column = i;
    output_text(out, "<h3>Values</h3>");
    if (plots.series && read_records(table, header->format, take_record, &plots) == DBMEND_OK
        && plots.states.status == DBMEND_OK) {
        for (size_t i = 0; i < plots.count; i++)
            print_plot(out, &plots, &plots.series[i], cells);
        print_html_axis(out, header);
    } else {
        output_text(out, "<p>They are not shown: memory ran out, or a read failed.</p>");
    }
    if (numeric > MOST_PLOTS)
        output_format(out, "<p>Fields past the first %d are not plotted: %zu.</p>", MOST_PLOTS,
                      numeric - MOST_PLOTS);
    free(plots.series);
}
