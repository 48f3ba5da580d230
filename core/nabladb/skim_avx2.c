#include "core/fast/x86/utf8.h"
#include "core/nabladb/layout.h"
#include "core/nabladb/skim.h"

#if HAS_AVX2_KERNELS
/* Here and below, a block may be loaded from anywhere in the `size` bytes. */
static AVX2 bool is_long_string(const uint8_t *at, size_t size)
{
    for (__m256i before = _mm256_setzero_si256();; at += BLOCK, size -= BLOCK) {
        struct block block = load_block(at);
        uint64_t zeros = equal_to(block, 0);
        uint64_t wrong = not_utf8(before, block);

        if (size <= BLOCK)
            return _tzcnt_u64(zeros) + 1 == size && !(wrong & first_bits(size));
        if (RARELY(wrong | zeros))
            return false;
        before = block.high;
    }
}

static ALWAYS_INLINE AVX2 bool is_string(const uint8_t *at, size_t size)
{
    if (RARELY(size > sizeof(__m256i)))
        return is_long_string(at, size);

    __m256i bytes = load_32(at);
    __m256i zero = _mm256_setzero_si256();
    uint32_t zeros = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, zero));
    uint32_t fitting = (uint32_t)_mm256_movemask_epi8(fitting_bytes(zero, bytes));

    return _tzcnt_u32(zeros) + 1 == size && _tzcnt_u32(~fitting) >= size;
}

static ALWAYS_INLINE AVX2 bool is_name(const uint8_t *at, size_t size)
{
    __m256i is_ascii = _mm256_cmpgt_epi8(load_32(at), _mm256_setzero_si256());
    size_t ascii = _tzcnt_u32(~(uint32_t)_mm256_movemask_epi8(is_ascii));

    return !RARELY(ascii + 1 != size || at[ascii] != 0) || is_string(at, size);
}

/* Types follow no pattern that a processor could predict, so all take the same steps. */
static ALWAYS_INLINE AVX2 bool is_value(const struct rule *rule, const uint8_t *at, size_t size)
{
    size_t as_string = _tzcnt_u64(~above(load_block(at), 0)) + 1;
    size_t right = rule->size | (as_string & rule->if_string) | (size & rule->if_blob);

    return !RARELY(size != right || (at - 1)[size] > rule->highest_last)
           || (rule->if_string && is_string(at, size));
}

/* `room` is the last place from which a block may be loaded. */
static ALWAYS_INLINE AVX2 size_t end_of_array(const struct skimmer *skimmer, const uint8_t *entry,
                                              size_t room, size_t at, size_t count)
{
    uint8_t first = entry[at];
    /* Anything but an element finds a rule that no value meets. */
    const struct rule *rule = &skimmer->rules[first ^ NABLADB_ELEMENT];

    for (; count > 0; count--) {
        size_t size = load_u32(entry + at + 1);

        if (RARELY(entry[at] != first))
            return 0;
        at += NABLADB_ELEMENT_HEAD + size;
        if (RARELY(at > room || !is_value(rule, entry + at - size, size)))
            return 0;
    }
    return entry[at] < NABLADB_ELEMENT ? at : 0;
}

static ALWAYS_INLINE AVX2 size_t measure_inside(const struct skimmer *skimmer, const uint8_t *entry,
                                                size_t room)
{
    size_t name_size = load_u32(entry + 1);
    size_t size = load_u32(entry + 5);
    size_t at = NABLADB_ENTRY_HEAD + name_size;

    if (RARELY(at > room || !is_name(entry + NABLADB_ENTRY_HEAD, name_size)))
        return 0;
    if (entry[0] == NABLADB_ARRAY)
        return end_of_array(skimmer, entry, room, at, size);
    if (RARELY(at + size > room || !is_value(&skimmer->rules[entry[0]], entry + at, size)))
        return 0;
    return at + size;
}

static ALWAYS_INLINE AVX2 size_t measure(const struct skimmer *skimmer, struct bytes rest)
{
    size_t size = RARELY(rest.size < VECTOR_REACH)
                      ? 0
                      : measure_inside(skimmer, rest.data, rest.size - BLOCK);

    return RARELY(!size) ? nabladb_measure(skimmer, rest) : size;
}

AVX2 struct skimmed nabladb_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(measure, NULL, skimmer, view, false);
}
#endif
