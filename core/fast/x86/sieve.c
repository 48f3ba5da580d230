#include "core/fast/sieve.h"

#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
static ALWAYS_INLINE AVX2 __m256i forbidden_bits(const struct mesh *mesh, const uint8_t *group)
{
    __m256i bitmap = _mm256_broadcastsi128_si256(load_16(group + mesh->bitmap_at));
    __m256i bits = _mm256_and_si256(_mm256_shuffle_epi8(bitmap, load_32(mesh->bitmap_byte)),
                                    load_32(mesh->bit));
    __m256i nulls = _mm256_and_si256(_mm256_cmpeq_epi8(bits, _mm256_setzero_si256()),
                                     load_32(mesh->forbidden_if_null));

    return _mm256_and_si256(load_32(group + mesh->at),
                            _mm256_or_si256(nulls, load_32(mesh->forbidden)));
}

static ALWAYS_INLINE AVX2 size_t sift(const struct sieve *sieve, const uint8_t *groups,
                                      size_t count, size_t mesh_count)
{
    for (size_t i = 0; i < count; i++, groups += sieve->group_size) {
        __m256i wrong = _mm256_setzero_si256();

        for (size_t mesh = 0; mesh < mesh_count; mesh++)
            wrong = _mm256_or_si256(wrong, forbidden_bits(&sieve->meshes[mesh], groups));
        if (RARELY(!_mm256_testz_si256(wrong, wrong)))
            return i;
    }
    return count;
}

AVX2 size_t sift_avx2(const struct sieve *sieve, const uint8_t *groups, size_t count)
{
    /* With a constant count, the meshes stay in registers. */
    switch (sieve->test_count) {
    case 1:
        return sift(sieve, groups, count, 1);
    case 2:
        return sift(sieve, groups, count, 2);
    default:
        return sift(sieve, groups, count, sieve->test_count);
    }
}
#endif
