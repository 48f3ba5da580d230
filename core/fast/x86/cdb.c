#include "core/cdb/layout.h"
#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
/* The bytes from ' ' to '~'. Adding 1 takes DEL out of the range. */
static ALWAYS_INLINE AVX2 uint64_t printable(struct block block)
{
    __m256i one = _mm256_set1_epi8(1);

    return above((struct block){_mm256_add_epi8(block.low, one), _mm256_add_epi8(block.high, one)},
                 ' ');
}

static ALWAYS_INLINE AVX2 size_t measure(const struct skimmer *skimmer, struct bytes rest)
{
    if (RARELY(rest.size < VECTOR_REACH || rest.data[0] - 1U >= BLOCK))
        return cdb_measure(skimmer, rest);

    size_t list_at = rest.data[0] + (size_t)CDB_FRAMING - 1;
    size_t end = list_at + load_u32(rest.data + list_at - 4);

    if (RARELY(end >= BLOCK))
        return cdb_measure(skimmer, rest);

    struct block block = load_block(rest.data);
    uint64_t list = first_bits(end) & UINT64_MAX << list_at;
    uint64_t newlines = equal_to(block, '\n') & list;
    uint64_t letters = list ^ newlines;
    uint64_t text = letters | (first_bits(list_at - 4) - 1);
    uint64_t unusual = text & ~printable(block);

    /* A letter comes before each newline, and a newline last. */
    if (RARELY((newlines & ~(letters << 1)) || !(newlines >> (end - 1))
               || rest.data[end] != CDB_ETX))
        return 0;
    if (RARELY(unusual) && ((unusual & ~top_bits(block)) || !is_short_utf8(block, text)))
        return cdb_measure(skimmer, rest);
    return end + 1;
}

AVX2 struct skimmed cdb_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(measure, skimmer, view, skimmer->dialect.ordered);
}
#endif
