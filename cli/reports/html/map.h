#ifndef CLI_REPORTS_HTML_MAP_H
#define CLI_REPORTS_HTML_MAP_H

#include "cli/reports/damage_map.h"

enum {
    MAP_CELLS = 240
};

/* A bar of MAP_CELLS cells. Each `step` of them is drawn as one, with their worst, so that the
 * least damage still shows on a small map. */
void print_html_map(struct output *out, const enum cell *cells, size_t step);

/* The kinds of cell that the map has. */
void print_html_legend(struct output *out, const enum cell *cells);

#endif
