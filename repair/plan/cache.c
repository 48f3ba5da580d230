#include "repair/plan/cache.h"

#define NO_BLOCK UINT64_MAX

static dbmend_status fetch_cached(const dbmend_source *source, uint64_t offset, void *buffer,
                                  size_t size)
{
    struct cache *cache = source->context;

    if (size > CACHE_BLOCK)
        return dbmend_source_read(cache->below, offset, buffer, size);
    for (size_t done = 0, count; done < size; done += count) {
        size_t within = (size_t)((offset + done) % CACHE_BLOCK);
        uint64_t start = offset + done - within;
        size_t which = (size_t)(start / CACHE_BLOCK % CACHE_BLOCKS);

        if (cache->starts[which] != start) {
            dbmend_status status =
                dbmend_source_read(cache->below, start, cache->blocks[which],
                                   (size_t)min_u64(CACHE_BLOCK, source->size - start));

            cache->starts[which] = status == DBMEND_OK ? start : NO_BLOCK;
            if (status != DBMEND_OK)
                return status;
        }
        count = (size_t)min_u64(size - done, CACHE_BLOCK - within);
        memcpy((uint8_t *)buffer + done, cache->blocks[which] + within, count);
    }
    return DBMEND_OK;
}

const dbmend_source *cache_open(struct cache *cache, const dbmend_source *below)
{
    cache->source = (dbmend_source){.fetch = fetch_cached, .size = below->size, .context = cache};
    cache->below = below;
    for (size_t i = 0; i < CACHE_BLOCKS; i++)
        cache->starts[i] = NO_BLOCK;
    return below->data ? below : &cache->source;
}
