/* A table's header: its geometry, its fields and its index. */
#ifndef CORE_CYDB_TABLE_H
#define CORE_CYDB_TABLE_H

#include "core/cydb/layout.h"
#include "core/cydb/ring.h"
#include "core/fault.h"

struct field {
    const struct value_type *type;
    uint32_t descriptor_at;
    uint16_t offset; /* from the end of the bitmap */
};

/* Bytes of a slot that belong to no field. */
struct padding {
    uint32_t at; /* from the start of the slot */
    uint32_t size;
};

struct table {
    uint32_t header_size;
    uint32_t capacity;
    uint32_t field_count;
    int64_t origin;
    int64_t duration;
    uint32_t bitmap_size;
    uint32_t record_size;
    struct ring_index index;

    struct field *fields;
    uint32_t packed_size; /* the fields' sizes, added up */
    struct padding *paddings;
    size_t padding_count;
};

enum table_verdict {
    TABLE_SOUND,
    TABLE_FAULTY,
    TABLE_NO_MEMORY
};

/* The most bytes that the header with these first 80 can take. */
size_t cydb_header_bound(struct bytes fixed);

/* Reads all but the magic from `header`, which has at least 80 bytes, and checks all but the index.
 * The fault's offset counts from the header's start. Free the table whatever the verdict. */
enum table_verdict cydb_read_table(struct bytes header, struct table *table, struct fault *fault);
void cydb_free_table(struct table *table);

static inline uint64_t cydb_file_size(const struct table *table)
{
    return table->header_size + (uint64_t)table->capacity * table->record_size;
}

static inline uint32_t cydb_least_bitmap(uint32_t field_count)
{
    return (field_count + 7) / 8;
}

/* Whether the slots are as large as the real writer makes them. */
static inline bool cydb_is_padded(const struct table *table)
{
    return table->record_size - table->bitmap_size == CYDB_PADDED_FIELD * table->field_count;
}

static inline bool cydb_is_packed(const struct table *table)
{
    return table->record_size - table->bitmap_size == table->packed_size;
}

struct bytes cydb_field_name(struct bytes header, const struct field *field);

/* False if the table has no times, or this one overflows. */
bool cydb_time_of(const struct table *table, uint32_t index, int64_t *time);

#endif
