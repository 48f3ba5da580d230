#include "core/fast/x86/masks.h"
#include "core/nabladb/layout.h"

#if HAS_AVX2_KERNELS
/* `size` is at most a block, here and below. */
static AVX2 bool is_wide_string(const uint8_t *at, size_t size)
{
    struct block block = load_block(at);

    return _tzcnt_u64(equal_to(block, 0)) + 1 == size && is_short_utf8(block, first_bits(size - 1));
}

static ALWAYS_INLINE AVX2 bool is_name(const uint8_t *at, size_t size)
{
    __m256i is_ascii = _mm256_cmpgt_epi8(load_32(at), _mm256_setzero_si256());
    size_t ascii = _tzcnt_u32(~(uint32_t)_mm256_movemask_epi8(is_ascii));

    return !RARELY(ascii + 1 != size || at[ascii] != 0) || is_wide_string(at, size);
}

/* Types follow no pattern that a processor could predict, so all take the same steps. */
static ALWAYS_INLINE AVX2 bool is_value(const struct rule *rule, const uint8_t *at, size_t size)
{
    size_t as_string = _tzcnt_u64(~above(load_block(at), 0)) + 1;
    size_t right = rule->size | (as_string & rule->if_string) | (size & rule->if_blob);

    return !RARELY(size != right || (at - 1)[size] > rule->highest_last)
           || (rule->if_string && is_wide_string(at, size));
}

static ALWAYS_INLINE AVX2 size_t end_of_array(const struct skimmer *skimmer, struct bytes rest,
                                              size_t at, size_t count)
{
    uint8_t first = rest.data[at];
    /* Anything but an element finds a rule that no value meets. */
    const struct rule *rule = &skimmer->rules[first ^ NABLADB_ELEMENT];

    for (; count > 0; count--) {
        if (RARELY(rest.size - at <= NABLADB_ELEMENT_HEAD + BLOCK))
            return 0;

        size_t size = load_u32(rest.data + at + 1);

        if (RARELY(rest.data[at] != first || size > BLOCK
                   || !is_value(rule, rest.data + at + NABLADB_ELEMENT_HEAD, size)))
            return 0;
        at += NABLADB_ELEMENT_HEAD + size;
    }
    return rest.data[at] < NABLADB_ELEMENT ? at : 0;
}

static ALWAYS_INLINE AVX2 size_t measure_short(const struct skimmer *skimmer, struct bytes rest)
{
    size_t name_size = load_u32(rest.data + 1);
    size_t size = load_u32(rest.data + 5);
    size_t at = NABLADB_ENTRY_HEAD + name_size;

    if (RARELY(name_size > BLOCK || !is_name(rest.data + NABLADB_ENTRY_HEAD, name_size)))
        return 0;
    if (rest.data[0] == NABLADB_ARRAY)
        return end_of_array(skimmer, rest, at, size);
    if (RARELY(size > BLOCK || !is_value(&skimmer->rules[rest.data[0]], rest.data + at, size)))
        return 0;
    return at + size;
}

static ALWAYS_INLINE AVX2 size_t measure(const struct skimmer *skimmer, struct bytes rest)
{
    size_t size = RARELY(rest.size < VECTOR_REACH) ? 0 : measure_short(skimmer, rest);

    return RARELY(!size) ? nabladb_measure(skimmer, rest) : size;
}

AVX2 struct skimmed nabladb_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(measure, skimmer, view, false);
}
#endif
