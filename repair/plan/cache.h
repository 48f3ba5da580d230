/* A source that keeps the last blocks it has read of another. Each read of a file or of a layer has
 * a fixed cost, which many small ones near each other then share. For one thread only. */
#ifndef REPAIR_PLAN_CACHE_H
#define REPAIR_PLAN_CACHE_H

#include "core/source.h"

enum {
    CACHE_BLOCK = 2048,
    CACHE_BLOCKS = 8
};

/* Must stay where it is while in use. */
struct cache {
    dbmend_source source;
    const dbmend_source *below;
    uint64_t starts[CACHE_BLOCKS];
    uint8_t blocks[CACHE_BLOCKS][CACHE_BLOCK];
};

/* Returns the source to read from in place of `below`. There is nothing to close. */
const dbmend_source *cache_open(struct cache *cache, const dbmend_source *below);

#endif
