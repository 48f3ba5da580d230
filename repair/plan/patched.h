#ifndef REPAIR_PLAN_PATCHED_H
#define REPAIR_PLAN_PATCHED_H

#include <dbmend/core.h>

/* Reads the result of the layer that is the source's context. It keeps no state between calls, so
 * several threads may read at once. */
dbmend_status fetch_patched(const dbmend_source *source, uint64_t offset, void *buffer,
                            size_t size);

#endif
