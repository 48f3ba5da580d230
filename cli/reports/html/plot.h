/* Each numeric field of a table over time, with the stretches that are lost or doubtful marked. A
 * plot has a column for each cell of the map, so its size does not grow with the table's. */
#ifndef CLI_REPORTS_HTML_PLOT_H
#define CLI_REPORTS_HTML_PLOT_H

#include "cli/reports/damage_map.h"

/* `table` is the result of `plan`; without a plan, it is valid. `cells` is its map. */
void print_html_plots(struct output *out, const struct header *header, const dbmend_source *table,
                      const dbmend_plan *plan, const enum cell *cells);

/* The first and the last record of a table, to go under its map or a plot. */
void print_html_axis(struct output *out, const struct header *header);

#endif
