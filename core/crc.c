#include "core/crc.h"

#include <libdeflate.h>

#include "core/fast/x86/crc_fold.h"

/* The polynomial is primitive, so differences repeat after this many bits, and so bytes. */
#define PERIOD UINT32_MAX
/* Bit 31 is the coefficient of x^0. */
#define X_TO_THE_8 (1U << 23)

uint32_t crc_update(uint32_t crc, struct bytes run)
{
#if HAS_AVX2_KERNELS
    if (run.size / FOLD_SIZE > 1 && may_fold_crc()) {
        uint8_t folded[FOLD_SIZE];

        crc_fold(crc, pop_bytes(&run, run.size - run.size % FOLD_SIZE), folded);
        crc = libdeflate_crc32(UINT32_MAX, folded, sizeof folded);
    }
#endif
    /* libdeflate starts afresh when given NULL. */
    return run.size ? libdeflate_crc32(crc, run.data, run.size) : crc;
}

static uint32_t multiply(uint32_t a, uint32_t b)
{
    uint32_t product = 0;

    for (; a; a <<= 1, b = crc_advance_bit(b))
        product ^= b & (0U - (a >> 31));
    return product;
}

uint32_t crc_advance(uint32_t difference, uint64_t count)
{
    for (uint32_t power = X_TO_THE_8; count; count >>= 1, power = multiply(power, power))
        if (count & 1)
            difference = multiply(difference, power);
    return difference;
}

uint32_t crc_rewind(uint32_t difference, uint64_t count)
{
    return crc_advance(difference, PERIOD - count % PERIOD);
}
