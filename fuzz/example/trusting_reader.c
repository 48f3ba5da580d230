/* A NablaDB reader that is wrong on purpose: it tests the magic and the CRC, and then trusts every
 * length. Do not copy it. */
#include <libdeflate.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *file, size_t size);

static uint32_t u32_at(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static int has_right_crc(const uint8_t *file, size_t size)
{
    if (size < 25 || memcmp(file, "_NABLADB", 8) != 0 || u32_at(file + 8) < 9
        || u32_at(file + 8) > size - 16)
        return 0;

    uint32_t crc = libdeflate_crc32(libdeflate_crc32(0, file, 12), "\0\0\0", 4);

    return libdeflate_crc32(crc, file + 16, u32_at(file + 8)) == u32_at(file + 12);
}

int LLVMFuzzerTestOneInput(const uint8_t *file, size_t size)
{
    if (!has_right_crc(file, size))
        return 0;
    for (const volatile uint8_t *at = file + 16; *at;) {
        const uint8_t *entry = (const uint8_t *)at;
        uint32_t length = u32_at(entry + 5);

        at += 9 + (size_t)u32_at(entry + 1);
        if (entry[0] != 0x80)
            at += length;
        for (uint32_t i = 0; entry[0] == 0x80 && i < length; i++)
            at += 5 + (size_t)u32_at((const uint8_t *)at + 1);
    }
    return 0;
}
