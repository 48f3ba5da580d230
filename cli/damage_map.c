#include "cli/damage_map.h"

struct map {
    enum cell *cells;
    size_t count;
    uint64_t size;
    enum cell current; /* of the fix whose edits are coming */
};

enum cell cell_of_fix(const dbmend_fix *fix)
{
    if (fix->loses_data)
        return CELL_LOST;
    return fix->confidence == DBMEND_GUESSED ? CELL_GUESSED : CELL_MENDED;
}

const char *cell_name(enum cell cell)
{
    static const char *const names[CELL_KINDS] = {"intact", "mended", "damaged", "guessed", "lost"};

    return names[cell];
}

enum paint cell_paint(enum cell cell)
{
    static const enum paint paints[CELL_KINDS] = {PAINT_FAINT, PAINT_GREEN, PAINT_RED, PAINT_YELLOW,
                                                  PAINT_RED};

    return paints[cell];
}

static double position_of(const struct map *map, uint64_t offset)
{
    return (double)offset * (double)map->count / (double)map->size;
}

static void cover(struct map *map, uint64_t offset, uint64_t length, enum cell cell)
{
    size_t first = (size_t)position_of(map, offset);
    double end = position_of(map, offset + length);

    /* Missing bytes get a cell too, also at the very end. */
    if (first >= map->count)
        first = map->count - 1;
    for (size_t i = first; i < map->count && (i == first || (double)i < end); i++)
        if (map->cells[i] < cell)
            map->cells[i] = cell;
}

static bool cover_fix(void *context, const dbmend_fix *fix)
{
    struct map *map = context;

    map->current = cell_of_fix(fix);
    /* Its edits may be carried by another fix. */
    cover(map, fix->offset, 0, map->current);
    return true;
}

static bool cover_edit(void *context, const dbmend_edit *edit)
{
    struct map *map = context;

    cover(map, edit->offset, edit->remove, map->current);
    return true;
}

static bool cover_finding(void *context, const dbmend_finding *finding)
{
    if (finding->code->severity == DBMEND_ERROR)
        cover(context, finding->offset, finding->length, CELL_DAMAGED);
    return true;
}

bool draw_damage_map(const struct file_report *file, enum cell *cells, size_t count)
{
    struct map map = {cells, count, file->report ? file->report->size : 0, CELL_INTACT};

    for (size_t i = 0; i < count; i++)
        cells[i] = CELL_INTACT;
    if (!map.size || !file->report->format)
        return false;
    if (file->plan && dbmend_plan_outcome(file->plan)->verdict != DBMEND_FAILED)
        return dbmend_plan_walk(file->plan, cover_fix, cover_edit, &map) == DBMEND_OK;
    /* Behind a lost header, no finding speaks of the rest, but none of it can be read. */
    if (file->plan && !file->report->records)
        cover(&map, 0, map.size, CELL_DAMAGED);
    return !file->findings->omitted && findings_walk(file->findings, cover_finding, &map) == 0;
}
