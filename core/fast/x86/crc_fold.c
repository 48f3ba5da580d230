#include "core/fast/x86/crc_fold.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

enum {
    PARTS = FOLD_SIZE / sizeof(__m512i),
    XOR_OF_THREE = 0x96
};

__attribute__((target("avx512f,vpclmulqdq"))) void crc_fold(uint32_t crc, struct bytes run,
                                                            uint8_t folded[FOLD_SIZE])
{
    /* x^2015 and x^2079 modulo the polynomial. They move the two halves of 16 bytes on by
     * FOLD_SIZE. */
    __m512i factors = _mm512_broadcast_i32x4(_mm_set_epi64x(0xE95C1271, 0xCE3371CB));
    __m512i parts[PARTS];

    memcpy(parts, run.data, FOLD_SIZE);
    parts[0] = _mm512_xor_si512(parts[0], _mm512_maskz_set1_epi64(1, (uint32_t)~crc));
    for (size_t at = FOLD_SIZE; at < run.size; at += FOLD_SIZE)
        for (size_t i = 0; i < PARTS; i++)
            parts[i] = _mm512_ternarylogic_epi64(
                _mm512_clmulepi64_epi128(parts[i], factors, 0x00),
                _mm512_clmulepi64_epi128(parts[i], factors, 0x11),
                _mm512_loadu_si512(run.data + at + i * sizeof *parts), XOR_OF_THREE);
    memcpy(folded, parts, FOLD_SIZE);
}
#endif
