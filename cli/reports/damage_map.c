#include "cli/reports/damage_map.h"

enum {
    UNKNOWN_SHARE = 10 /* an unknown end gets one in so many cells */
};

struct map {
    enum cell *cells;
    size_t count;
    double size; /* in records or bytes */
};

const char *cell_name(enum cell cell)
{
    if (cell <= CELL_LOST)
        return state_name(states_by_trust[cell]);
    return cell == CELL_DAMAGED ? "damaged" : "unknown";
}

enum paint cell_paint(enum cell cell)
{
    static const enum paint paints[CELL_KINDS] = {
        PAINT_FAINT, PAINT_GREEN, PAINT_CYAN, PAINT_YELLOW, PAINT_RED, PAINT_RED, PAINT_FAINT};

    return paints[cell];
}

static void cover(const struct map *map, double start, double end, enum cell cell)
{
    size_t first = (size_t)(start * (double)map->count / map->size);

    /* What has no length gets a cell too, also at the very end. */
    if (first >= map->count)
        first = map->count - 1;
    for (size_t i = first;
         i < map->count && (i == first || (double)i * map->size < end * (double)map->count); i++)
        if (map->cells[i] < cell)
            map->cells[i] = cell;
}

static double width_of_gap(const struct assessment *assessment, const struct stretch *gap)
{
    double room = room_in_bytes(assessment->outcome, gap->bytes);

    return room > (double)gap->records ? room : (double)gap->records;
}

/* Each gap pushes the records behind it along. */
struct shift {
    const struct assessment *assessment;
    size_t gaps; /* that were passed */
    double width;
};

static double place_of(struct shift *shift, uint64_t position)
{
    const struct stretch_list *gaps = &shift->assessment->by_state[DBMEND_LOST];

    while (shift->assessment->has_gaps && shift->gaps < gaps->count
           && gaps->items[shift->gaps].start <= position)
        shift->width += width_of_gap(shift->assessment, &gaps->items[shift->gaps++]);
    return (double)position + shift->width;
}

static void cover_state(const struct map *map, const struct assessment *assessment, enum cell cell)
{
    dbmend_state state = states_by_trust[cell];
    const struct stretch_list *list = &assessment->by_state[state];
    struct shift shift = {.assessment = assessment};

    for (size_t i = 0; i < list->count; i++) {
        const struct stretch *stretch = &list->items[i];
        double start = place_of(&shift, stretch->start);

        if (state == DBMEND_LOST && assessment->has_gaps)
            cover(map, start - width_of_gap(assessment, stretch), place_of(&shift, stretch->end),
                  CELL_LOST);
        else
            cover(map, start, place_of(&shift, stretch->end - 1) + 1, cell);
    }
}

void draw_records(const struct assessment *assessment, enum cell *cells, size_t count)
{
    struct map map = {cells, count - (assessment->is_end_unknown ? count / UNKNOWN_SHARE : 0),
                      place_of(&(struct shift){.assessment = assessment}, assessment->records)};

    for (size_t i = 0; i < count; i++)
        cells[i] = i < map.count ? CELL_INTACT : CELL_UNKNOWN;
    for (enum cell cell = CELL_MENDED; cell <= CELL_LOST && map.size > 0; cell++)
        cover_state(&map, assessment, cell);
}

static bool cover_finding(void *context, const dbmend_finding *finding)
{
    if (finding->code->severity == DBMEND_ERROR)
        cover(context, (double)finding->offset, (double)(finding->offset + finding->length),
              CELL_DAMAGED);
    return true;
}

/* What a table's header says that its size should be; or 0. */
static uint64_t size_of_table(const struct file_report *file)
{
    struct header header;

    if (!file->source || !file->report->errors)
        return 0;
    (void)header_read(&header, file->source, file->report->format);
    header_free(&header);
    return header.has_ring ? header.file_size : 0;
}

bool draw_findings(const struct file_report *file, enum cell *cells, size_t count)
{
    if (!file->report || !file->report->size || !file->report->format
        || (file->findings->omitted && file->report->errors))
        return false;

    uint64_t size = file->report->size;
    uint64_t whole = size_of_table(file);
    struct map map = {cells, count, (double)(whole > size ? whole : size)};

    for (size_t i = 0; i < count; i++)
        cells[i] = CELL_INTACT;
    if (whole > size)
        cover(&map, (double)size, map.size, CELL_LOST);
    /* Behind a lost header, no finding speaks of the rest, but none of it can be read. */
    if (file->plan && file->report->errors && !file->report->records)
        cover(&map, 0, (double)size, CELL_DAMAGED);
    return findings_walk(file->findings, cover_finding, &map) == 0;
}
