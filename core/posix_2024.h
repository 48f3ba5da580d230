/* Functions that POSIX gained in 2024. Older C libraries have them too, but declare them only
 * together with all their extensions. */
#ifndef CORE_POSIX_2024_H
#define CORE_POSIX_2024_H

#include <stddef.h>

int getentropy(void *buffer, size_t size);
void *memmem(const void *haystack, size_t haystack_size, const void *needle, size_t needle_size);

#endif
