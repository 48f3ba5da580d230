#include "core/cydb/skim.h"

#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
static ALWAYS_INLINE AVX2 __m256i forbidden_bits(const struct vector_test *test,
                                                 const uint8_t *group)
{
    __m256i bitmap = _mm256_broadcastsi128_si256(load_16(group + test->bitmap_at));
    __m256i bits = _mm256_and_si256(_mm256_shuffle_epi8(bitmap, load_32(test->bitmap_byte)),
                                    load_32(test->bit));
    __m256i nulls = _mm256_and_si256(_mm256_cmpeq_epi8(bits, _mm256_setzero_si256()),
                                     load_32(test->forbidden_if_null));

    return _mm256_and_si256(load_32(group + test->at),
                            _mm256_or_si256(nulls, load_32(test->forbidden)));
}

static ALWAYS_INLINE AVX2 size_t skim(const struct slot_skimmer *skimmer, const uint8_t *groups,
                                      size_t count, size_t test_count)
{
    for (size_t i = 0; i < count; i++, groups += skimmer->group_size) {
        __m256i wrong = _mm256_setzero_si256();

        for (size_t test = 0; test < test_count; test++)
            wrong = _mm256_or_si256(wrong, forbidden_bits(&skimmer->vectors[test], groups));
        if (RARELY(!_mm256_testz_si256(wrong, wrong)))
            return i;
    }
    return count;
}

AVX2 size_t cydb_skim_avx2(const struct slot_skimmer *skimmer, const uint8_t *groups, size_t count)
{
    /* With a constant count, the tests stay in registers. */
    switch (skimmer->test_count) {
    case 1:
        return skim(skimmer, groups, count, 1);
    case 2:
        return skim(skimmer, groups, count, 2);
    default:
        return skim(skimmer, groups, count, skimmer->test_count);
    }
}
#endif
