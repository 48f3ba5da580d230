/* Shares memory among the files that are open at once, so that it does not grow with -j. */
#ifndef CLI_BATCH_BUDGET_H
#define CLI_BATCH_BUDGET_H

#include <stddef.h>
#include <stdint.h>

/* What the library may take for a file of this size. A file that may take more than the whole
 * budget gets the whole, and so runs alone. */
size_t share_for_check(uint64_t size);
size_t share_for_repair(uint64_t size);

/* Waits until the share is free; first come, first served. Hold no other share meanwhile. */
void budget_take(size_t share);
void budget_return(size_t share);

/* Call it before several threads start. */
void budget_prepare(void);

#endif
