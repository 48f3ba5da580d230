/* A CRC that another loop takes on, a vector at a time. The multiplier is idle in a loop that waits
 * for loads and branches, so there it costs less than in a pass of its own. */
#ifndef CORE_FAST_X86_CRC_TRICKLE_H
#define CORE_FAST_X86_CRC_TRICKLE_H

#include "core/crc.h"
#include "core/fast/x86/crc_fold.h"
#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
struct trickle {
    __m256i folded; /* stands for the bytes before `at` */
    const uint8_t *at;
};

/* `start` has a block's bytes. No load of the trickle's crosses a line of the cache. */
static ALWAYS_INLINE AVX2 struct trickle trickle_from(uint32_t crc, const uint8_t *start)
{
    struct bytes unaligned = {start, (0 - (uintptr_t)start) % sizeof(__m256i)};
    const uint8_t *first = start + unaligned.size;

    return (struct trickle){start_folding(crc_update(crc, unaligned), load_32(first)),
                            first + sizeof(__m256i)};
}

static ALWAYS_INLINE CLMUL void trickle_step(struct trickle *trickle)
{
    /* x^223 and x^287 modulo the polynomial. */
    __m256i factors = _mm256_set_epi64x(0x81256527, 0xF1DA05AA, 0x81256527, 0xF1DA05AA);

    trickle->folded = fold_onto(trickle->folded, factors, load_32(trickle->at));
    trickle->at += sizeof factors;
}

/* The CRC of the bytes up to `end`, which is not before those that it has taken. */
static ALWAYS_INLINE AVX2 uint32_t trickle_finish(struct trickle trickle, const uint8_t *end)
{
    uint8_t folded[sizeof trickle.folded];

    memcpy(folded, &trickle.folded, sizeof folded);
    return crc_update(crc_update(UINT32_MAX, (struct bytes){folded, sizeof folded}),
                      (struct bytes){trickle.at, (size_t)(end - trickle.at)});
}
#endif

#endif
