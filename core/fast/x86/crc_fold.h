/* Shortens what a CRC has to read. The libdeflate of Debian 12 multiplies 16 bytes at a time, even
 * where the processor can do 32. */
#ifndef CORE_FAST_X86_CRC_FOLD_H
#define CORE_FAST_X86_CRC_FOLD_H

#include "core/bytes.h"
#include "core/fast/cpu.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

#define CLMUL __attribute__((target("avx2,bmi,bmi2,vpclmulqdq")))

enum {
    FOLD_SIZE = 256
};

static inline bool may_fold_crc(void)
{
    return may_use_avx2(PATH_BEST) && __builtin_cpu_supports("vpclmulqdq");
}

/* The first vector of the bytes that `crc` is to be taken on over. */
static ALWAYS_INLINE AVX2 __m256i start_folding(uint32_t crc, __m256i first)
{
    return _mm256_xor_si256(first, _mm256_set_epi64x(0, 0, 0, (uint32_t)~crc));
}

/* The factors move the two halves of each 16 bytes on to where `next` is. */
static ALWAYS_INLINE CLMUL __m256i fold_onto(__m256i earlier, __m256i factors, __m256i next)
{
    return _mm256_xor_si256(
        _mm256_xor_si256(_mm256_clmulepi64_epi128(earlier, factors, 0x00), next),
        _mm256_clmulepi64_epi128(earlier, factors, 0x11));
}

/* Gives bytes that take a CRC from all ones to where `run` takes `crc`. The size of `run` is a
 * multiple of FOLD_SIZE, and not 0. */
void crc_fold(uint32_t crc, struct bytes run, uint8_t folded[FOLD_SIZE]);
#endif

#endif
