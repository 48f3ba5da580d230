/* GNU ddrescue's map of an image: which of its bytes were read. */
#ifndef CLI_MAPFILE_MAPFILE_H
#define CLI_MAPFILE_MAPFILE_H

#include <dbmend/core.h>

#include "cli/files/output.h"

enum {
    MOST_UNREAD_RANGES = 1000000
};

/* Starts as zeros. */
struct mapfile {
    dbmend_range
        *unread; /* rising, and apart; the last reaches to where the map ends, or past it */
    size_t count, capacity;
    uint64_t end, end_line;           /* of the last block */
    uint64_t finished, finished_line; /* and of the last that was read */
    char error[200];                  /* "line 7: ..." */
};

/* False, with `error` set, if the map is malformed or cannot be read. Free it either way. */
bool mapfile_parse(struct mapfile *map, dbmend_read_fn *read, void *context);
void mapfile_free(struct mapfile *map);

/* Holds the map to an input of `size` bytes. What it says nothing of was not read either. False,
 * with `error` set, if it marks bytes as read that the input does not have. */
bool mapfile_fit(struct mapfile *map, uint64_t size);

/* Makes `part`, which starts as zeros, the map of these bytes of `whole`. False if memory runs out.
 */
bool mapfile_cut(struct mapfile *part, const struct mapfile *whole, dbmend_range bytes);

void mapfile_print(struct output *out, const struct mapfile *map);

/* The most bytes that mapfile_print writes. */
uint64_t mapfile_size_bound(const struct mapfile *map);

#endif
