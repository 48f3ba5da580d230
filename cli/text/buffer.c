#include "cli/text/buffer.h"

#include <stdlib.h>
#include <string.h>

dbmend_status text_append(struct text_buffer *text, const void *data, size_t size, size_t most)
{
    if (size > most - text->size)
        return DBMEND_RECORD_LIMIT;
    if (text->size + size >= text->capacity) {
        size_t capacity = 2 * text->size + size + 64;
        char *grown = realloc(text->data, capacity);

        if (!grown)
            return DBMEND_NO_MEMORY;
        text->data = grown;
        text->capacity = capacity;
    }
    memcpy(text->data + text->size, data, size);
    text->size += size;
    text->data[text->size] = '\0';
    return DBMEND_OK;
}
