/* NablaDB: a magic, a data size, a CRC, entries, and an end tag. */
#ifndef CORE_NABLADB_LAYOUT_H
#define CORE_NABLADB_LAYOUT_H

#include "core/bytes.h"
#include "core/value_type.h"

#define NABLADB_MAGIC ((struct bytes){(const uint8_t *)"_NABLADB", 8})

enum {
    NABLADB_SIZE_AT = 8,
    NABLADB_CRC_AT = 12,
    NABLADB_HEADER = 16,
    NABLADB_NAME_LENGTH_AT = 1,
    NABLADB_DATA_LENGTH_AT = 5,
    NABLADB_ENTRY_HEAD = 9,
    NABLADB_ELEMENT_HEAD = 5,
    NABLADB_END_TAG = 9,
    NABLADB_ARRAY = 0x80,
    NABLADB_ELEMENT = 0xC0,
    NABLADB_LAST_TYPE = 12
};

extern const struct value_type nabladb_types[NABLADB_LAST_TYPE];

/* NULL for an unknown type. */
static inline const struct value_type *nabladb_type(unsigned code)
{
    return code >= 1 && code <= NABLADB_LAST_TYPE ? &nabladb_types[code - 1] : NULL;
}

/* The CRC of a file that declares `data_size`, from that of the `covered` bytes past its header. */
uint32_t nabladb_crc(uint32_t data_size, uint32_t data_crc, uint64_t covered);

#endif
