#include "core/source.h"

#include <stdlib.h>

static dbmend_status fetch_from_buffer(const dbmend_source *source, uint64_t offset, void *buffer,
                                       size_t size)
{
    memcpy(buffer, source->data + offset, size);
    return DBMEND_OK;
}

static dbmend_status fetch_from_reader(const dbmend_source *source, uint64_t offset, void *buffer,
                                       size_t size)
{
    return source->read_at(source->context, offset, buffer, size) ? DBMEND_OK : DBMEND_READ_FAILED;
}

static dbmend_source *on_heap(dbmend_source source)
{
    dbmend_source *copy = malloc(sizeof *copy);

    if (copy)
        *copy = source;
    return copy;
}

dbmend_source source_of_bytes(struct bytes run)
{
    return (dbmend_source){.fetch = fetch_from_buffer, .size = run.size, .data = run.data};
}

dbmend_source *dbmend_source_from_buffer(const void *data, size_t size)
{
    return on_heap(source_of_bytes((struct bytes){data, size}));
}

dbmend_source *dbmend_source_from_reader(dbmend_read_at_fn *read_at, void *context, uint64_t size)
{
    return on_heap((dbmend_source){
        .fetch = fetch_from_reader, .size = size, .read_at = read_at, .context = context});
}

dbmend_source *dbmend_source_from_stream(dbmend_read_fn *read, void *context)
{
    return on_heap((dbmend_source){.size = UNKNOWN_SIZE, .read = read, .context = context});
}

void dbmend_source_free(dbmend_source *source)
{
    free(source);
}

uint64_t dbmend_source_size(const dbmend_source *source)
{
    return source->size;
}

dbmend_status dbmend_source_read(const dbmend_source *source, uint64_t offset, void *buffer,
                                 size_t size)
{
    if (source_is_stream(source) || offset > source->size || size > source->size - offset)
        return DBMEND_BAD_ARGUMENT;
    return size ? source->fetch(source, offset, buffer, size) : DBMEND_OK;
}
