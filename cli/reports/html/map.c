#include "cli/reports/html/map.h"

static enum cell worst_of(const enum cell *cells, size_t count)
{
    enum cell worst = CELL_INTACT;

    for (size_t i = 0; i < count; i++)
        worst = cells[i] > worst ? cells[i] : worst;
    return worst;
}

static bool has_cell(const enum cell *cells, enum cell cell)
{
    for (size_t i = 0; i < MAP_CELLS; i++)
        if (cells[i] == cell)
            return true;
    return false;
}

void print_html_map(struct output *out, const enum cell *cells, size_t step)
{
    output_text(out, "<span class=\"map\" role=\"img\" aria-label=\"Map:");
    for (enum cell cell = CELL_INTACT; cell < CELL_KINDS; cell++)
        if (has_cell(cells, cell))
            output_format(out, " %s", cell_name(cell));
    output_text(out, "\">");
    for (size_t start = 0, end = 0; start < MAP_CELLS; start = end) {
        enum cell cell = worst_of(cells + start, step);

        while (end < MAP_CELLS && worst_of(cells + end, step) == cell)
            end += step;
        output_format(out, "<i class=\"%s\" style=\"flex:%zu\"></i>", cell_name(cell), end - start);
    }
    output_text(out, "</span>");
}

void print_html_legend(struct output *out, const enum cell *cells)
{
    output_text(out, "<span class=\"legend\">");
    for (enum cell cell = CELL_INTACT; cell < CELL_KINDS; cell++)
        if (has_cell(cells, cell))
            output_format(out, "<span><i class=\"%s\"></i> %s</span> ", cell_name(cell),
                          cell_name(cell));
    output_text(out, "</span>");
}
