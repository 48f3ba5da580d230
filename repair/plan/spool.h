/* Bytes that are appended and read back. Past a budget, they go to the caller's scratch space. */
#ifndef REPAIR_PLAN_SPOOL_H
#define REPAIR_PLAN_SPOOL_H

#include "core/bytes.h"
#include "core/options.h"

/* What the spools of one plan share. */
struct store {
    const dbmend_options *options;
    dbmend_status status; /* the first failure; from then on, appending does nothing */
    size_t in_memory;
    uint64_t scratch_end;
    struct store *host; /* whose memory and scratch space it uses; NULL for its own */
};

struct block {
    uint8_t *data; /* NULL if it is in scratch space */
    uint64_t scratch_at;
};

struct spool {
    struct store *store;
    uint64_t size;
    struct block *blocks; /* the full ones */
    size_t block_count;
    size_t block_capacity;
    uint8_t *tail;
    size_t tail_capacity;
};

static inline void store_fail(struct store *store, dbmend_status status)
{
    if (store->status == DBMEND_OK)
        store->status = status;
}

void *store_enlarge(struct store *store, void *items, size_t *capacity, size_t count,
                    size_t item_size);

/* Makes room for `count` items, by doubling. NULL, with `items` unchanged, if memory runs out. */
static inline void *store_grow(struct store *store, void *items, size_t *capacity, size_t count,
                               size_t item_size)
{
    return count <= *capacity ? items : store_enlarge(store, items, capacity, count, item_size);
}

void spool_append(struct spool *spool, const void *data, size_t size);
dbmend_status spool_read(const struct spool *spool, uint64_t offset, void *buffer, size_t size);
void spool_free(struct spool *spool);

/* Reads a spool from front to back. After a failure, it gives zeros. */
struct spool_reader {
    const struct spool *spool;
    dbmend_status status;
    uint64_t at;
    uint64_t buffer_at;
    size_t buffered;
    uint8_t buffer[2048];
};

void spool_reader_open(struct spool_reader *reader, const struct spool *spool, uint64_t at);
void spool_reader_take(struct spool_reader *reader, void *buffer, size_t size);

/* Like spool_read, but from the reader's buffer if that has the bytes. The reader stays where it
 * is. */
dbmend_status spool_reader_peek(const struct spool_reader *reader, uint64_t offset, void *buffer,
                                size_t size);

static inline bool spool_reader_has_more(const struct spool_reader *reader)
{
    return reader->status == DBMEND_OK && reader->at < reader->spool->size;
}

/* Numbers take one byte for each 7 bits. */
enum {
    MORE_FOLLOWS = 0x80
};

void spool_append_numbers(struct spool *spool, const uint64_t *numbers, size_t count);
uint64_t spool_reader_any_number(struct spool_reader *reader);

/* The same, but quick for the many numbers of one byte. */
static inline uint64_t spool_reader_number(struct spool_reader *reader)
{
    uint64_t within = reader->at - reader->buffer_at;

    if (within >= reader->buffered || reader->buffer[within] >= MORE_FOLLOWS)
        return spool_reader_any_number(reader);
    reader->at++;
    return reader->buffer[within];
}

#endif
