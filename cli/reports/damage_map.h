/* What a file should hold, in equal cells, each with the worst that befell it. */
#ifndef CLI_REPORTS_DAMAGE_MAP_H
#define CLI_REPORTS_DAMAGE_MAP_H

#include "cli/reports/assessment.h"
#include "cli/reports/report.h"
#include "cli/text/paint.h"

/* The first are the states, in the order of states_by_trust. */
enum cell {
    CELL_INTACT,
    CELL_MENDED,
    CELL_BORROWED,
    CELL_DOUBTFUL,
    CELL_LOST,
    CELL_DAMAGED, /* without a plan, what would become of it is not known */
    CELL_UNKNOWN, /* behind a cut, in a format that does not say how much should follow */
    CELL_KINDS
};

/* Draws the records, oldest first, with those that are gone at their estimated number. */
void draw_records(const struct assessment *assessment, enum cell *cells, size_t count);

/* Without a result, draws the bytes by the findings. False if those do not cover the whole file. */
bool draw_findings(const struct file_report *file, enum cell *cells, size_t count);

const char *cell_name(enum cell cell);
enum paint cell_paint(enum cell cell);

#endif
