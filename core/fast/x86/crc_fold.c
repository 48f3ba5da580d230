#include "core/fast/x86/crc_fold.h"

#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
enum {
    PARTS = FOLD_SIZE / sizeof(__m256i)
};

CLMUL void crc_fold(uint32_t crc, struct bytes run, uint8_t folded[FOLD_SIZE])
{
    /* x^2015 and x^2079 modulo the polynomial. */
    __m256i factors = _mm256_broadcastsi128_si256(_mm_set_epi64x(0xE95C1271, 0xCE3371CB));
    __m256i parts[PARTS];

    memcpy(parts, run.data, FOLD_SIZE);
    parts[0] = start_folding(crc, parts[0]);
    for (size_t at = FOLD_SIZE; at < run.size; at += FOLD_SIZE)
        for (size_t i = 0; i < PARTS; i++)
            parts[i] = fold_onto(parts[i], factors, load_32(run.data + at + i * sizeof *parts));
    memcpy(folded, parts, FOLD_SIZE);
}
#endif
