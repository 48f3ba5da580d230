/* The fields of the last few dr4 rows. Which of them have no fixed size cannot be predicted, so all
 * are listed, and those are checked together later. */
#ifndef CORE_DR4_SKIM_BACKLOG_H
#define CORE_DR4_SKIM_BACKLOG_H

#include "core/dr4/skim.h"
#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
enum {
    LANES = 8,
    BACKLOG_SIZE = 768,
    BACKLOG_ROW = 256,         /* the most fields that one row may add */
    BACKLOG_REACH = 2 * BLOCK, /* the bytes behind a field that its check may read */
    BACKLOG_VIEW = 1 << 30     /* so that places fit in 32 bits */
};

/* A field whose end is not behind its start has a size of 0, or one that is negative. */
struct backlog_fields {
    uint32_t starts[BACKLOG_SIZE];
    int32_t sizes[BACKLOG_SIZE];
    uint8_t are_done[BACKLOG_SIZE + BLOCK]; /* in the top bit */
};

struct backlog {
    const struct skimmer *skimmer;
    const uint8_t *view;
    struct backlog_fields *fields;
    size_t count;
};

/* Adds `count` fields, each with a byte in both vectors, and a bit in `open` if it needs a check.
 */
static ALWAYS_INLINE AVX2 void backlog_add_lanes(struct backlog *backlog, const uint8_t *body,
                                                 __m128i starts, __m128i ends, unsigned open,
                                                 size_t count)
{
    struct backlog_fields *fields = backlog->fields;
    uint64_t are_done = _pdep_u64(~open, UINT64_C(0x8080808080808080));
    __m256i from = _mm256_cvtepu8_epi32(starts);

    _mm256_storeu_si256((__m256i_u *)&fields->starts[backlog->count],
                        _mm256_add_epi32(from, _mm256_set1_epi32((int)(body - backlog->view))));
    _mm256_storeu_si256((__m256i_u *)&fields->sizes[backlog->count],
                        _mm256_sub_epi32(_mm256_cvtepu8_epi32(ends), from));
    memcpy(&fields->are_done[backlog->count], &are_done, sizeof are_done);
    backlog->count += count;
}

static ALWAYS_INLINE void backlog_add(struct backlog *backlog, const uint8_t *field, size_t size)
{
    const struct rule *rule = &backlog->skimmer->rules[field[0]];
    size_t wrong = (size ^ (1 + rule->size)) | rule->if_string | rule->if_blob
                   | (field[1] > rule->highest_last);

    backlog->fields->starts[backlog->count] = (uint32_t)(field - backlog->view);
    backlog->fields->sizes[backlog->count] = (int32_t)size;
    backlog->fields->are_done[backlog->count++] = (uint8_t)(0U - !wrong);
}

/* The size of a regular value that is no pair, and no string longer than a block; or 0. */
static ALWAYS_INLINE AVX2 size_t scalar_size(const struct skimmer *skimmer, const uint8_t *at,
                                             size_t most)
{
    const struct rule *rule = &skimmer->rules[at[0]];
    size_t as_string = _tzcnt_u64(equal_to(load_block(at + 1), 0)) + 1;
    size_t size = 1 + rule->size + (as_string & rule->if_string) + (4 & rule->if_blob)
                  + (load_u32(at + 1) & rule->if_blob);

    size &= 0 - (size_t)(size <= most);
    return size & (0 - (size_t)((at - 1)[size] <= rule->highest_last));
}

static ALWAYS_INLINE AVX2 bool is_field(const struct skimmer *skimmer, const uint8_t *at,
                                        size_t size)
{
    size_t is_pair = (size_t)(at[0] == PAIR_MARK) & skimmer->has_pairs;
    size_t first = scalar_size(skimmer, at + is_pair, size - is_pair);
    size_t left = size - is_pair - first;
    size_t second = scalar_size(skimmer, at + is_pair + first, left);

    return !RARELY((second ^ left) | ((left != 0) ^ is_pair) | !first)
           || dr4_measure_field(skimmer, (struct bytes){at, size}) == size;
}

static AVX2 bool backlog_is_regular(struct backlog backlog)
{
    struct backlog_fields *fields = backlog.fields;

    memset(&fields->are_done[backlog.count], 0xFF, BLOCK);
    for (size_t first = 0; first < backlog.count; first += BLOCK) {
        uint64_t open = ~top_bits(load_block(&fields->are_done[first]));

        for (; open; open &= open - 1) {
            size_t i = first + _tzcnt_u64(open);

            if (RARELY(fields->sizes[i] <= 0
                       || !is_field(backlog.skimmer, backlog.view + fields->starts[i],
                                    (size_t)fields->sizes[i])))
                return false;
        }
    }
    return true;
}
#endif

#endif
