#ifndef CLI_MAPFILE_RANGES_H
#define CLI_MAPFILE_RANGES_H

#include "cli/mapfile/mapfile.h"

/* Marks the bytes from `start` to `end` as unread. None before them is marked later. False if
 * memory runs out. */
bool add_unread(struct mapfile *map, uint64_t start, uint64_t end);

/* Sets the map's error, and returns false. */
__attribute__((format(printf, 3, 4))) bool refuse_line(struct mapfile *map, uint64_t line,
                                                       const char *format, ...);

#endif
