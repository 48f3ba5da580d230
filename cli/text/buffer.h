/* Text that grows. A zeroed buffer is empty. */
#ifndef CLI_TEXT_BUFFER_H
#define CLI_TEXT_BUFFER_H

#include <dbmend/core.h>

struct text_buffer {
    char *data; /* once anything, even nothing, was appended, it ends with a NUL */
    size_t size;
    size_t capacity;
};

/* Fails with DBMEND_NO_MEMORY, or with DBMEND_RECORD_LIMIT if it would pass `most` bytes. */
dbmend_status text_append(struct text_buffer *text, const void *data, size_t size, size_t most);

#endif
