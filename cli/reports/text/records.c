#include "cli/reports/text/records.h"

#include "cli/reports/damage_map.h"
#include "cli/reports/stretch_text.h"
#include "cli/text/escape.h"

enum {
    MAP_WIDTH = 40,
    LABEL_WIDTH = 10,
    MOST_MENDED_LINES = 5
};

static void print_cells(struct output *out, bool color, enum cell cell, size_t count)
{
    static const char marks[CELL_KINDS] = {
        [CELL_INTACT] = '=', [CELL_MENDED] = '+',  [CELL_BORROWED] = 'b', [CELL_DOUBTFUL] = '?',
        [CELL_LOST] = 'x',   [CELL_DAMAGED] = '!', [CELL_UNKNOWN] = '.'};

    set_paint(out, color, cell_paint(cell));
    output_repeat(out, marks[cell], count);
    set_paint(out, color, PAINT_PLAIN);
}

/* A map of nothing but intact cells says nothing, and is left out. */
static void print_map(struct output *out, bool color, const enum cell *cells)
{
    unsigned used = 0;

    for (size_t i = 0; i < MAP_WIDTH; i++)
        used |= 1U << cells[i];
    if (used == 1U << CELL_INTACT)
        return;
    output_text(out, "  [");
    for (size_t start = 0, end = 0; start < MAP_WIDTH; start = end) {
        while (end < MAP_WIDTH && cells[end] == cells[start])
            end++;
        print_cells(out, color, cells[start], end - start);
    }
    output_char(out, ']');
    for (enum cell cell = 0; cell < CELL_KINDS; cell++) {
        if (used & 1U << cell) {
            output_text(out, "  ");
            print_cells(out, color, cell, 1);
            output_format(out, " %s", cell_name(cell));
        }
    }
    output_char(out, '\n');
}

static void list_stretches(struct output *out, bool color, const struct assessment *assessment,
                           enum cell cell)
{
    dbmend_state state = states_by_trust[cell];
    const struct stretch_list *list = &assessment->by_state[state];

    for (size_t i = 0; i < list->count; i++) {
        output_text(out, "  ");
        output_painted(out, color, cell_paint(cell), state_name(state));
        output_repeat(out, ' ', LABEL_WIDTH - strlen(state_name(state)));
        print_stretch(out, output_terminal, assessment, state, &list->items[i]);
        output_char(out, '\n');
    }
}

void print_records(struct output *out, const struct run *run, const struct file_report *file)
{
    struct assessment assessment;
    enum cell cells[MAP_WIDTH];

    if (!recovery_of(file)) {
        if (draw_findings(file, cells, MAP_WIDTH))
            print_map(out, run->color, cells);
        return;
    }
    if (assess(&assessment, file->plan, file->source)) {
        draw_records(&assessment, cells, MAP_WIDTH);
        stretches_settle(&assessment.by_state[DBMEND_MENDED], MOST_MENDED_LINES);
        for (enum cell cell = CELL_LOST; cell != CELL_INTACT; cell--)
            list_stretches(out, run->color, &assessment, cell);
        print_map(out, run->color, cells);
    } else {
        output_text(out, "  " NOT_ASSESSED "\n");
    }
    assessment_free(&assessment);
}
