/* The fields of a short row are checked side by side, each in a byte of a vector. */
#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
enum {
    LANES = 8
};

/* An offset above 255 becomes 0 or 255, and neither can be where a field ends. */
static ALWAYS_INLINE AVX2 __m128i load_offsets(const uint8_t *at, size_t unit)
{
    __m128i offsets = load_16(at);

    if (unit == 4)
        offsets = _mm_packus_epi32(offsets, load_16(at + 16));
    return unit == 1 ? offsets : _mm_packus_epi16(offsets, offsets);
}

/* table[index] in each half, or 0 where the index is above 15. */
static ALWAYS_INLINE AVX2 __m256i look_up(__m256i table, __m256i index)
{
    return _mm256_shuffle_epi8(table, _mm256_adds_epu8(index, _mm256_set1_epi8(0x70)));
}

/* The block's bytes at the 16 `places`; 0 for those outside it. */
static ALWAYS_INLINE AVX2 __m128i pick(struct block block, __m128i places)
{
    __m256i low = _mm256_set_m128i(_mm_sub_epi8(places, _mm_set1_epi8(16)), places);
    __m256i high = _mm256_sub_epi8(low, _mm256_set1_epi8(32));
    __m256i found = _mm256_or_si256(look_up(block.low, low), look_up(block.high, high));

    return _mm_or_si128(_mm256_castsi256_si128(found), _mm256_extracti128_si256(found, 1));
}

/* A bit for each field that has a fixed size, is regular, and ends where it should. */
static ALWAYS_INLINE AVX2 unsigned fixed_fields(const struct skimmer *skimmer, const uint8_t *body,
                                                __m128i starts, __m128i ends)
{
    __m128i places = _mm_unpacklo_epi64(starts, _mm_add_epi8(starts, _mm_set1_epi8(1)));
    __m128i marks = pick(load_block(body), places);
    __m128i index = _mm_adds_epu8(marks, _mm_set1_epi8(0x70));
    __m128i steps = _mm_shuffle_epi8(load_16(skimmer->steps), index);
    __m128i excess = _mm_subs_epu8(_mm_srli_si128(marks, LANES),
                                   _mm_shuffle_epi8(load_16(skimmer->highest_seconds), index));
    __m128i wrong = _mm_or_si128(_mm_xor_si128(_mm_add_epi8(starts, steps), ends), excess);
    __m128i zero = _mm_setzero_si128();

    return (unsigned)_mm_movemask_epi8(
        _mm_andnot_si128(_mm_cmpeq_epi8(steps, zero), _mm_cmpeq_epi8(wrong, zero)));
}

/* Checks the fields whose bits are set in `which`, one by one. */
static ALWAYS_INLINE AVX2 bool are_fields(const struct skimmer *skimmer, struct bytes body,
                                          uint64_t starts, uint64_t ends, unsigned which)
{
    for (; which; which &= which - 1) {
        unsigned shift = 8 * _tzcnt_u32(which);
        size_t start = (uint8_t)(starts >> shift);
        size_t end = (uint8_t)(ends >> shift);

        if (start >= end || dr4_measure_field(skimmer, after(body, start)) != end - start)
            return false;
    }
    return true;
}

static ALWAYS_INLINE size_t load_unit(const uint8_t *at, size_t unit)
{
    return load_u32(at) & UINT32_MAX >> (32 - 8 * unit);
}

static ALWAYS_INLINE AVX2 size_t measure(const struct skimmer *skimmer, struct bytes rest,
                                         size_t unit)
{
    if (RARELY(rest.size < VECTOR_REACH))
        return dr4_measure(skimmer, rest);

    size_t size = load_unit(rest.data, unit) + skimmer->dialect.uncounted;
    size_t length = load_unit(rest.data + unit, unit);
    size_t head = (2 + length) * unit;
    struct bytes body = {rest.data, size - 1 - head};

    if (RARELY(length - 1 >= LANES || body.size >= BLOCK))
        return dr4_measure(skimmer, rest);
    body.data += head;

    __m128i starts = load_offsets(rest.data + 2 * unit, unit);
    uint64_t all_starts = (uint64_t)_mm_cvtsi128_si64(starts);
    unsigned last_shift = 8 * ((unsigned)length - 1);
    uint64_t ends = _bzhi_u64(all_starts >> 8, last_shift) | body.size << last_shift;
    unsigned fixed = fixed_fields(skimmer, body.data, starts, _mm_cvtsi64_si128((long long)ends));
    unsigned others = _bzhi_u32(~fixed, (unsigned)length);

    if (RARELY(load_unit(rest.data + 2 * unit, unit) | body.data[body.size]))
        return 0;
    return !RARELY(others) || are_fields(skimmer, body, all_starts, ends, others) ? size : 0;
}

static ALWAYS_INLINE AVX2 size_t measure_8(const struct skimmer *skimmer, struct bytes rest)
{
    return measure(skimmer, rest, 1);
}

static ALWAYS_INLINE AVX2 size_t measure_16(const struct skimmer *skimmer, struct bytes rest)
{
    return measure(skimmer, rest, 2);
}

static ALWAYS_INLINE AVX2 size_t measure_32(const struct skimmer *skimmer, struct bytes rest)
{
    return measure(skimmer, rest, 4);
}

AVX2 struct skimmed dr4_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    switch (skimmer->dialect.unit) {
    case 1:
        return skim_with(measure_8, skimmer, view, false);
    case 2:
        return skim_with(measure_16, skimmer, view, false);
    default:
        return skim_with(measure_32, skimmer, view, false);
    }
}
#endif
