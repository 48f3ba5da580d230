#include "repair/plan/spool.h"

#include <stdlib.h>

enum {
    BLOCKS_IN_BUDGET = 16,
    LEAST_BLOCK = 16,
    FIRST_READ = 64
};

void *store_enlarge(struct store *store, void *items, size_t *capacity, size_t count,
                    size_t item_size)
{
    size_t larger = (size_t)max_u64(count, 2 * (uint64_t)*capacity);
    void *moved = realloc(items, larger * item_size);

    if (moved)
        *capacity = larger;
    else
        store_fail(store, DBMEND_NO_MEMORY);
    return moved;
}

static size_t block_size(const struct spool *spool)
{
    return (size_t)max_u64(spool->store->options->plan_memory / BLOCKS_IN_BUDGET, LEAST_BLOCK);
}

static struct store *host_of(struct store *store)
{
    return store->host ? store->host : store;
}

static void retire_tail(struct spool *spool)
{
    struct store *store = spool->store;
    struct store *host = host_of(store);
    const dbmend_options *options = store->options;
    size_t size = block_size(spool);
    struct block *blocks = store_grow(store, spool->blocks, &spool->block_capacity,
                                      spool->block_count + 1, sizeof *blocks);

    if (!blocks)
        return;
    spool->blocks = blocks;
    if (!options->scratch_write || host->in_memory < options->plan_memory) {
        blocks[spool->block_count++] = (struct block){spool->tail, 0};
        host->in_memory += size;
        spool->tail = NULL;
        spool->tail_capacity = 0;
    } else if (options->scratch_write(options->scratch_context, host->scratch_end, spool->tail,
                                      size)) {
        blocks[spool->block_count++] = (struct block){NULL, host->scratch_end};
        host->scratch_end += size;
    } else {
        store_fail(store, DBMEND_SCRATCH_FAILED);
    }
}

void spool_append(struct spool *spool, const void *data, size_t size)
{
    size_t block = block_size(spool);

    for (struct bytes rest = {data, size}; rest.size && spool->store->status == DBMEND_OK;) {
        size_t used = (size_t)(spool->size - (uint64_t)spool->block_count * block);
        struct bytes part = slice(rest, 0, block - used);
        uint8_t *tail =
            store_grow(spool->store, spool->tail, &spool->tail_capacity, used + part.size, 1);

        if (!tail)
            return;
        spool->tail = tail;
        memcpy(tail + used, part.data, part.size);
        spool->size += part.size;
        rest = after(rest, part.size);
        if (used + part.size == block)
            retire_tail(spool);
    }
}

dbmend_status spool_read(const struct spool *spool, uint64_t offset, void *buffer, size_t size)
{
    const dbmend_options *options = spool->store->options;
    size_t block = block_size(spool);

    for (uint8_t *out = buffer; size;) {
        uint64_t number = offset / block;
        size_t within = (size_t)(offset % block);
        size_t count = (size_t)min_u64(size, block - within);
        struct block from =
            number < spool->block_count ? spool->blocks[number] : (struct block){spool->tail, 0};

        if (from.data)
            memcpy(out, from.data + within, count);
        else if (!options->scratch_read(options->scratch_context, from.scratch_at + within, out,
                                        count))
            return DBMEND_SCRATCH_FAILED;
        out += count;
        offset += count;
        size -= count;
    }
    return DBMEND_OK;
}

void spool_free(struct spool *spool)
{
    for (size_t i = 0; i < spool->block_count; i++) {
        if (spool->blocks[i].data)
            host_of(spool->store)->in_memory -= block_size(spool);
        free(spool->blocks[i].data);
    }
    free(spool->blocks);
    free(spool->tail);
    *spool = (struct spool){.store = spool->store};
}

void spool_reader_open(struct spool_reader *reader, const struct spool *spool, uint64_t at)
{
    reader->spool = spool;
    reader->status = DBMEND_OK;
    reader->at = reader->buffer_at = at;
    reader->buffered = 0;
}

static bool refill(struct spool_reader *reader)
{
    if (!spool_reader_has_more(reader))
        return false;

    /* Many readers want only a few numbers, so the reads start small and grow. */
    size_t room = (size_t)min_u64(sizeof reader->buffer, FIRST_READ + 2 * reader->buffered);
    size_t count = (size_t)min_u64(room, reader->spool->size - reader->at);

    reader->status = spool_read(reader->spool, reader->at, reader->buffer, count);
    reader->buffer_at = reader->at;
    reader->buffered = reader->status == DBMEND_OK ? count : 0;
    return reader->buffered > 0;
}

static inline uint8_t take_byte(struct spool_reader *reader)
{
    if (reader->at - reader->buffer_at >= reader->buffered && !refill(reader))
        return 0;
    return reader->buffer[reader->at++ - reader->buffer_at];
}

void spool_reader_take(struct spool_reader *reader, void *buffer, size_t size)
{
    for (uint8_t *out = buffer; size; size--)
        *out++ = take_byte(reader);
}

dbmend_status spool_reader_peek(const struct spool_reader *reader, uint64_t offset, void *buffer,
                                size_t size)
{
    if (offset < reader->buffer_at || offset + size > reader->buffer_at + reader->buffered)
        return spool_read(reader->spool, offset, buffer, size);
    memcpy(buffer, reader->buffer + (offset - reader->buffer_at), size);
    return DBMEND_OK;
}

void spool_append_numbers(struct spool *spool, const uint64_t *numbers, size_t count)
{
    uint8_t bytes[80];
    size_t size = 0;

    for (size_t i = 0; i < count && size + 10 <= sizeof bytes; i++) {
        uint64_t number = numbers[i];

        for (; number >= MORE_FOLLOWS; number >>= 7)
            bytes[size++] = (uint8_t)(number | MORE_FOLLOWS);
        bytes[size++] = (uint8_t)number;
    }
    spool_append(spool, bytes, size);
}

uint64_t spool_reader_any_number(struct spool_reader *reader)
{
    uint64_t number = 0;
    uint8_t byte = MORE_FOLLOWS;

    for (unsigned shift = 0; (byte & MORE_FOLLOWS) && shift < 64; shift += 7) {
        byte = take_byte(reader);
        number |= (uint64_t)(byte & ~MORE_FOLLOWS) << shift;
    }
    return number;
}
