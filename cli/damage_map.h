/* A file in equal cells, each with the worst that befell it. */
#ifndef CLI_DAMAGE_MAP_H
#define CLI_DAMAGE_MAP_H

#include "cli/paint.h"
#include "cli/report.h"

enum cell {
    CELL_INTACT,
    CELL_MENDED,
    CELL_DAMAGED, /* without a plan, what would become of it is not known */
    CELL_GUESSED,
    CELL_LOST,
    CELL_KINDS
};

/* Draws on the plan, or else on the findings. False if neither covers the whole file. */
bool draw_damage_map(const struct file_report *file, enum cell *cells, size_t count);

enum cell cell_of_fix(const dbmend_fix *fix);
const char *cell_name(enum cell cell);
enum paint cell_paint(enum cell cell);

#endif
