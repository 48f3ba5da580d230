/* zlib's CRC-32, and the algebra that lets its parts be computed apart. */
#ifndef CORE_CRC_H
#define CORE_CRC_H

#include "core/bytes.h"

#define CRC_POLYNOMIAL 0xEDB88320U

/* Continues `crc`, which is 0 for no bytes. */
uint32_t crc_update(uint32_t crc, struct bytes run);

/* What a difference between two CRCs becomes after `count` more bytes that are the same. */
uint32_t crc_advance(uint32_t difference, uint64_t count);

/* The inverse of crc_advance. */
uint32_t crc_rewind(uint32_t difference, uint64_t count);

static inline uint32_t crc_join(uint32_t front, uint32_t back, uint64_t back_size)
{
    return crc_advance(front, back_size) ^ back;
}

static inline uint32_t crc_advance_bit(uint32_t difference)
{
    return difference >> 1 ^ (CRC_POLYNOMIAL & (0U - (difference & 1)));
}

#endif
