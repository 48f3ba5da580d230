#include "core/nabladb/layout.h"

#include "core/crc.h"

const struct value_type nabladb_types[NABLADB_LAST_TYPE] = {
    VALUE_TYPE("null", SHAPE_EMPTY, 0),     VALUE_TYPE("byte", SHAPE_UNSIGNED, 1),
    VALUE_TYPE("word", SHAPE_UNSIGNED, 2),  VALUE_TYPE("dword", SHAPE_UNSIGNED, 4),
    VALUE_TYPE("qword", SHAPE_UNSIGNED, 8), VALUE_TYPE("bool", SHAPE_BOOL, 1),
    VALUE_TYPE("utf8", SHAPE_STRING, 0),    VALUE_TYPE("timestamp", SHAPE_UNSIGNED_TIME, 8),
    VALUE_TYPE("uuid", SHAPE_UUID, 16),     VALUE_TYPE("float", SHAPE_REAL, 4),
    VALUE_TYPE("double", SHAPE_REAL, 8),    VALUE_TYPE("multibyte", SHAPE_BLOB, 0),
};

uint32_t nabladb_crc(uint32_t data_size, uint32_t data_crc, uint64_t covered)
{
    uint8_t header[NABLADB_HEADER] = {0};

    memcpy(header, NABLADB_MAGIC.data, NABLADB_MAGIC.size);
    store_uint(header + NABLADB_SIZE_AT, 4, data_size);
    return crc_join(crc_update(0, (struct bytes){header, sizeof header}), data_crc, covered);
}
