/* UTF-8 in vectors, by Keiser and Lemire's method: three look-ups, by the halves of a byte and the
 * upper half of the next, each give the faults that the pair may have. It has those in all three.
 */
#ifndef CORE_FAST_X86_UTF8_H
#define CORE_FAST_X86_UTF8_H

#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
enum {
    SHORT = 0x01,      /* a lead, then no tail */
    STRAY = 0x02,      /* ASCII, then a tail */
    OVERLONG_2 = 0x04, /* C0 or C1 */
    OVERLONG_3 = 0x08, /* E0, then 80 to 9F */
    SURROGATE = 0x10,  /* ED, then A0 to BF */
    HIGH_80 = 0x20,    /* F0, or F5 and above, then 80 to 8F */
    HIGH_90 = 0x40,    /* F4 and above, then 90 to BF */
    TAILS = 0x80,      /* two tails: right only in a longer character */
    ANY_LOW = SHORT | STRAY | TAILS,
    TOO_HIGH = ANY_LOW | HIGH_80 | HIGH_90,
    ANY_TAIL = STRAY | OVERLONG_2 | TAILS
};

static ALWAYS_INLINE AVX2 __m256i by_half(const uint8_t table[16], __m256i bytes, int shift)
{
    return _mm256_shuffle_epi8(
        _mm256_broadcastsi128_si256(load_16(table)),
        _mm256_and_si256(_mm256_srli_epi16(bytes, shift), _mm256_set1_epi8(0x0F)));
}

static ALWAYS_INLINE AVX2 __m256i faults_of_pairs(__m256i first, __m256i second)
{
    /* clang-format off */
    static const uint8_t first_high[16] = {
        STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, TAILS, TAILS, TAILS, TAILS,
        SHORT | OVERLONG_2, SHORT, SHORT | OVERLONG_3 | SURROGATE, SHORT | HIGH_80 | HIGH_90};
    static const uint8_t first_low[16] = {
        ANY_LOW | OVERLONG_2 | OVERLONG_3 | HIGH_80, ANY_LOW | OVERLONG_2, ANY_LOW, ANY_LOW,
        ANY_LOW | HIGH_90, TOO_HIGH, TOO_HIGH, TOO_HIGH, TOO_HIGH, TOO_HIGH, TOO_HIGH, TOO_HIGH,
        TOO_HIGH, TOO_HIGH | SURROGATE, TOO_HIGH, TOO_HIGH};
    static const uint8_t second_high[16] = {
        SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT,
        ANY_TAIL | OVERLONG_3 | HIGH_80, ANY_TAIL | OVERLONG_3 | HIGH_90,
        ANY_TAIL | SURROGATE | HIGH_90, ANY_TAIL | SURROGATE | HIGH_90, SHORT, SHORT, SHORT, SHORT};
    /* clang-format on */

    return _mm256_and_si256(
        _mm256_and_si256(by_half(first_high, first, 4), by_half(first_low, first, 0)),
        by_half(second_high, second, 4));
}

/* All ones in each byte of `bytes` that may follow the three before it. */
static ALWAYS_INLINE AVX2 __m256i fitting_bytes(__m256i before, __m256i bytes)
{
    __m256i between = _mm256_permute2x128_si256(before, bytes, 0x21);
    /* The top bit is set two bytes behind E0 or more, and three behind F0 or more. */
    __m256i third =
        _mm256_subs_epu8(_mm256_alignr_epi8(bytes, between, 14), _mm256_set1_epi8(0x60));
    __m256i fourth =
        _mm256_subs_epu8(_mm256_alignr_epi8(bytes, between, 13), _mm256_set1_epi8(0x70));
    __m256i due = _mm256_and_si256(_mm256_or_si256(third, fourth), _mm256_set1_epi8((char)TAILS));

    return _mm256_cmpeq_epi8(faults_of_pairs(_mm256_alignr_epi8(bytes, between, 15), bytes), due);
}

/* The bytes at which the text proves not to be UTF-8. A character that is cut shows in the byte
 * behind it. `before` holds the 32 bytes before the block, or zeros. */
static ALWAYS_INLINE AVX2 uint64_t not_utf8(__m256i before, struct block block)
{
    return ~top_bits(
        (struct block){fitting_bytes(before, block.low), fitting_bytes(block.low, block.high)});
}
#endif

#endif
