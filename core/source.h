#ifndef CORE_SOURCE_H
#define CORE_SOURCE_H

#include <dbmend/core.h>

#include "core/bytes.h"

#define UNKNOWN_SIZE UINT64_MAX

struct dbmend_source {
    /* NULL for a stream. The range is inside the source, and not empty. */
    dbmend_status (*fetch)(const dbmend_source *source, uint64_t offset, void *buffer, size_t size);
    uint64_t size;
    const uint8_t *data; /* a buffer needs no copying */
    dbmend_read_at_fn *read_at;
    dbmend_read_fn *read;
    void *context;
};

dbmend_source source_of_bytes(struct bytes run);

static inline bool source_is_stream(const dbmend_source *source)
{
    return source->fetch == NULL;
}

#endif
