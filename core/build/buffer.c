#include "core/build/buffer.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 256
};

uint8_t *buffer_extend(struct buffer *buffer, size_t count)
{
    if (count > SIZE_MAX / 2 - buffer->size)
        return NULL;

    size_t size = buffer->size + count;

    if (!buffer->data || size > buffer->capacity) {
        size_t capacity = (size_t)max_u64(size, FIRST_CAPACITY + buffer->size + buffer->size / 2);
        uint8_t *data = realloc(buffer->data, capacity);

        if (!data)
            return NULL;
        buffer->data = data;
        buffer->capacity = capacity;
    }
    buffer->size = size;
    return memset(buffer->data + size - count, 0, count);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
