#include "core/crc.h"

#include <libdeflate.h>

#include "core/fast/x86/crc_fold.h"

/* Bit 31 is the coefficient of x^0. */
#define X_TO_THE_8 (1U << 23)
#define X_TO_THE_MINUS_8 0x6567CB95U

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

static uint32_t times_power(uint32_t product, uint32_t base, uint64_t exponent)
{
    for (; exponent; exponent >>= 1, base = multiply(base, base))
        if (exponent & 1)
            product = multiply(product, base);
    return product;
}

uint32_t crc_advance(uint32_t difference, uint64_t count)
{
    return times_power(difference, X_TO_THE_8, count);
}

uint32_t crc_rewind(uint32_t difference, uint64_t count)
{
    return times_power(difference, X_TO_THE_MINUS_8, count);
}
