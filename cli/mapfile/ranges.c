/* A map's unread ranges, and what is made of them. */
#include "cli/mapfile/ranges.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t end_of(const dbmend_range *range)
{
    return range->offset + range->length;
}

bool add_unread(struct mapfile *map, uint64_t start, uint64_t end)
{
    if (start >= end)
        return true;
    if (map->count && end_of(&map->unread[map->count - 1]) == start) {
        map->unread[map->count - 1].length += end - start;
        return true;
    }
    if (map->count == map->capacity) {
        size_t capacity = map->capacity ? 2 * map->capacity : 16;
        dbmend_range *grown = realloc(map->unread, capacity * sizeof *grown);

        if (!grown)
            return false;
        map->unread = grown;
        map->capacity = capacity;
    }
    map->unread[map->count++] = (dbmend_range){start, end - start};
    return true;
}

bool refuse_line(struct mapfile *map, uint64_t line, const char *format, ...)
{
    size_t used = (size_t)snprintf(map->error, sizeof map->error, "line %" PRIu64 ": ", line);
    va_list values;

    va_start(values, format);
    (void)vsnprintf(map->error + used, sizeof map->error - used, format, values);
    va_end(values);
    return false;
}

void mapfile_free(struct mapfile *map)
{
    free(map->unread);
    *map = (struct mapfile){0};
}

/* ddrescue writes nothing for the blocks that it cannot read, so an image may lack its last ones.
 */
bool mapfile_fit(struct mapfile *map, uint64_t size)
{
    if (map->finished > size)
        return refuse_line(map, map->finished_line,
                           "it marks the bytes up to %" PRIu64
                           " as read, but the input has only %" PRIu64
                           "; is this the map of another file?",
                           map->finished, size);
    return add_unread(map, map->end, size) || refuse_line(map, map->end_line, "out of memory");
}

bool mapfile_cut(struct mapfile *part, const struct mapfile *whole, dbmend_range bytes)
{
    size_t first = 0;

    for (size_t high = whole->count; first < high;) {
        size_t middle = first + (high - first) / 2;

        if (end_of(&whole->unread[middle]) > bytes.offset)
            high = middle;
        else
            first = middle + 1;
    }
    part->end = bytes.length;
    for (size_t i = first; i < whole->count && whole->unread[i].offset < end_of(&bytes); i++) {
        const dbmend_range *range = &whole->unread[i];
        uint64_t end = end_of(range) - bytes.offset;

        if (!add_unread(part, range->offset > bytes.offset ? range->offset - bytes.offset : 0,
                        end < bytes.length ? end : bytes.length))
            return false;
    }
    return true;
}

static void print_block(struct output *out, uint64_t start, uint64_t end, char status)
{
    if (start < end)
        output_format(out, "0x%08" PRIX64 "  0x%08" PRIX64 "  %c\n", start, end - start, status);
}

void mapfile_print(struct output *out, const struct mapfile *map)
{
    uint64_t at = 0;

    output_text(out, "# Mapfile. Created by dbmend\n"
                     "0x00000000  +  1\n");
    for (size_t i = 0; i < map->count; i++) {
        print_block(out, at, map->unread[i].offset, '+');
        at = end_of(&map->unread[i]);
        print_block(out, map->unread[i].offset, at, '-');
    }
    print_block(out, at, map->end, '+');
}

uint64_t mapfile_size_bound(const struct mapfile *map)
{
    /* Two lines for each range, two in front and one behind. */
    return (2 * (uint64_t)map->count + 3) * sizeof "0x0123456789ABCDEF  0x0123456789ABCDEF  +";
}
