/* A slot: a bitmap of the fields that have a value, and the fields. */
#ifndef CORE_CYDB_SLOT_H
#define CORE_CYDB_SLOT_H

#include "core/cydb/table.h"

/* The worst comes last. */
enum slot_state {
    SLOT_EMPTY, /* all zeros: unused, or a record of nulls */
    SLOT_SOUND, /* as the writer leaves it */
    SLOT_STRAY, /* a null field or padding is not zero */
    SLOT_BAD_BOOL,
    SLOT_SPARE_BIT
};

struct slot_verdict {
    enum slot_state state;
    size_t at; /* the first byte to blame */
};

/* `slot` may be cut short: then only the bytes that it has are judged. */
struct slot_verdict cydb_judge_slot(const struct table *table, struct bytes slot);

/* The same, but without a look at the spare bits, and never SLOT_EMPTY. */
struct slot_verdict cydb_judge_values(const struct table *table, struct bytes slot);

static inline bool cydb_has_value(struct bytes slot, size_t field)
{
    return field / 8 < slot.size && (slot.data[field / 8] >> field % 8 & 1);
}

static inline struct bytes cydb_value_bytes(const struct table *table, struct bytes slot,
                                            size_t field)
{
    return slice(slot, (uint64_t)table->bitmap_size + table->fields[field].offset,
                 table->fields[field].type->size);
}

/* The bits of the bitmap's byte `at` that stand for no field. */
static inline uint8_t cydb_spare_bits(const struct table *table, size_t at)
{
    uint64_t fields_before = min_u64(table->field_count, 8 * (uint64_t)at);

    return (uint8_t)(0xFFU << min_u64(table->field_count - fields_before, 8));
}

#endif
