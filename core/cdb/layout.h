/* Commando CDB: a magic, a u32 version, and entries. */
#ifndef CORE_CDB_LAYOUT_H
#define CORE_CDB_LAYOUT_H

#include "core/bytes.h"

#define CDB_SHORT_MAGIC ((struct bytes){(const uint8_t *)"\177CDB", 4})
#define CDB_LONG_MAGIC ((struct bytes){(const uint8_t *)"\177COMMDB\177", 8})

enum {
    CDB_NEWEST_VERSION = 1,
    CDB_ETX = 3,
    CDB_LONGEST_COMMAND = 255,
    CDB_FRAMING = 6 /* an entry's length, size and ETX */
};

static inline bool cdb_is_control(uint8_t byte)
{
    return byte < 0x20 || byte == 0x7F;
}

#endif
