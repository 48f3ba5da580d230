/* Shortens what a CRC has to read. The libdeflate of Debian 12 multiplies 16 bytes at a time, even
 * where the processor can do 64. */
#ifndef CORE_FAST_X86_CRC_FOLD_H
#define CORE_FAST_X86_CRC_FOLD_H

#include "core/bytes.h"
#include "core/fast/cpu.h"

#if HAS_AVX2_KERNELS
enum {
    FOLD_SIZE = 256
};

static inline bool may_fold_crc(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("vpclmulqdq");
}

/* Gives bytes that take a CRC from all ones to where `run` takes `crc`. The size of `run` is a
 * multiple of FOLD_SIZE, and not 0. */
void crc_fold(uint32_t crc, struct bytes run, uint8_t folded[FOLD_SIZE]);
#endif

#endif
