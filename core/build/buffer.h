/* Bytes that grow at their end. A zeroed buffer is empty. */
#ifndef CORE_BUILD_BUFFER_H
#define CORE_BUILD_BUFFER_H

#include "core/bytes.h"

struct buffer {
    uint8_t *data;
    size_t size;
    size_t capacity;
};

/* Adds `count` zeros, and returns the first; NULL if memory runs out. */
uint8_t *buffer_extend(struct buffer *buffer, size_t count);
void buffer_free(struct buffer *buffer);

static inline struct bytes buffer_bytes(const struct buffer *buffer)
{
    return (struct bytes){buffer->data ? buffer->data : (const uint8_t *)"", buffer->size};
}

#endif
