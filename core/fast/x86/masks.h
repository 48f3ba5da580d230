/* Tests of 64 bytes at once with AVX2. Each gives a bit for each byte. */
#ifndef CORE_FAST_X86_MASKS_H
#define CORE_FAST_X86_MASKS_H

#include "core/fast/cpu.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

enum {
    BLOCK = 64
};

struct block {
    __m256i low;
    __m256i high;
};

static ALWAYS_INLINE AVX2 __m128i load_16(const uint8_t *at)
{
    return _mm_loadu_si128((const __m128i_u *)at);
}

static ALWAYS_INLINE AVX2 __m256i load_32(const uint8_t *at)
{
    return _mm256_loadu_si256((const __m256i_u *)at);
}

static ALWAYS_INLINE AVX2 struct block load_block(const uint8_t *at)
{
    return (struct block){load_32(at), load_32(at + 32)};
}

static ALWAYS_INLINE AVX2 uint64_t top_bits(struct block block)
{
    return (uint32_t)_mm256_movemask_epi8(block.low)
           | (uint64_t)(uint32_t)_mm256_movemask_epi8(block.high) << 32;
}

static ALWAYS_INLINE AVX2 uint64_t equal_to(struct block block, uint8_t byte)
{
    __m256i all = _mm256_set1_epi8((char)byte);

    return top_bits(
        (struct block){_mm256_cmpeq_epi8(block.low, all), _mm256_cmpeq_epi8(block.high, all)});
}

/* Bytes compare as signed: 0x80 is the least, and 0x7F the greatest. */
static ALWAYS_INLINE AVX2 uint64_t above(struct block block, uint8_t byte)
{
    __m256i all = _mm256_set1_epi8((char)byte);

    return top_bits(
        (struct block){_mm256_cmpgt_epi8(block.low, all), _mm256_cmpgt_epi8(block.high, all)});
}

/* `count` is at most 255. */
static ALWAYS_INLINE AVX2 uint64_t first_bits(size_t count)
{
    return _bzhi_u64(UINT64_MAX, (unsigned)count);
}
#endif

#endif
