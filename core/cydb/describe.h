/* A table's header and slots, as records and as fields. */
#ifndef CORE_CYDB_DESCRIBE_H
#define CORE_CYDB_DESCRIBE_H

#include "core/cydb/table.h"
#include "core/decoder.h"

/* Each needs the header's or the slot's bytes to be in the window. */
void cydb_show_fixed_header(struct decoder *decoder);
void cydb_show_descriptors(struct decoder *decoder, const struct table *table, struct bytes header);
void cydb_show_slot(struct decoder *decoder, const struct table *table, uint32_t position,
                    struct bytes slot);

void cydb_give_header(struct decoder *decoder, const struct table *table, struct bytes header);
void cydb_give_record(struct decoder *decoder, const struct table *table, const struct ring *ring,
                      uint32_t position, struct bytes slot);

static inline uint64_t cydb_slot_offset(const struct decoder *decoder, const struct table *table,
                                        uint32_t position)
{
    return decoder->summary.start + table->header_size + (uint64_t)position * table->record_size;
}

#endif
