/* The cores and the heap. */
#ifndef CLI_LINUX_RESOURCES_H
#define CLI_LINUX_RESOURCES_H

#include <stddef.h>

/* Those that this process may run on; at least 1. */
unsigned usable_cores(void);

/* Has malloc give a freed block of this size or more back to the system, as musl's always does. */
void heap_return_blocks_from(int size);

/* The bytes in blocks that malloc has mapped one by one, touched or not. musl does not tell, so
 * there it is all that the process has mapped: only differences mean anything. */
size_t heap_large_blocks(void);

#endif
