#ifndef CORE_CYDB_SLOTS_H
#define CORE_CYDB_SLOTS_H

#include "core/cydb/table.h"
#include "core/decoder.h"

/* Checks the slots that the file has, and hands out the records. `ring` is NULL if the index is
 * damaged: then every slot that is in use counts as live. */
void cydb_check_slots(struct decoder *decoder, const struct table *table, const struct ring *ring);

#endif
