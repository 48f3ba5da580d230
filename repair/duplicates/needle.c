/* memmem skips little where records are alike, so it gets only the strides in which a few of the
 * needle's bytes stand in their places. */
#include "repair/duplicates/needle.h"

#include "core/fast/cpu.h"
#include "core/posix_2024.h"

enum {
    CLUES = 4,
    STRIDE = 512,
    /* Here the clues take longer to choose than they save. */
    SHORT_VIEW = 4 * STRIDE
};

struct clues {
    size_t at[CLUES];
    uint8_t bytes[CLUES];
};

/* From each part of the needle, the byte that it has least often. */
static struct clues choose_clues(struct bytes needle)
{
    unsigned counts[UINT8_MAX + 1] = {0};
    struct clues clues;

    for (size_t i = 0; i < needle.size; i++)
        counts[needle.data[i]]++;
    for (size_t part = 0; part < CLUES; part++) {
        size_t best = needle.size * part / CLUES;

        for (size_t i = best; i < needle.size * (part + 1) / CLUES; i++)
            best = counts[needle.data[i]] < counts[needle.data[best]] ? i : best;
        clues.at[part] = best;
        clues.bytes[part] = needle.data[best];
    }
    return clues;
}

/* Without a branch, so that the compiler can turn it into vector code. */
static ALWAYS_INLINE bool stride_has_clues(const uint8_t *stride, struct clues clues)
{
    uint8_t found = 0;

    for (size_t at = 0; at < STRIDE; at++) {
        uint8_t all = UINT8_MAX;

#pragma GCC unroll 4
        for (size_t i = 0; i < CLUES; i++)
            all &= (uint8_t) - (stride[clues.at[i] + at] == clues.bytes[i]);
        found |= all;
    }
    return found;
}

static ALWAYS_INLINE const uint8_t *search(struct bytes view, struct bytes needle)
{
    struct clues clues = choose_clues(needle);
    size_t span = STRIDE + needle.size - 1;

    for (; view.size >= span; view = after(view, STRIDE)) {
        const uint8_t *hit = stride_has_clues(view.data, clues)
                                 ? memmem(view.data, span, needle.data, needle.size)
                                 : NULL;

        if (hit)
            return hit;
    }
    return memmem(view.data, view.size, needle.data, needle.size);
}

static const uint8_t *search_portably(struct bytes view, struct bytes needle)
{
    return search(view, needle);
}

#if HAS_AVX2_KERNELS
static AVX2 const uint8_t *search_with_avx2(struct bytes view, struct bytes needle)
{
    return search(view, needle);
}
#endif

const uint8_t *find_needle(struct bytes view, struct bytes needle, enum code_path path)
{
    if (view.size < SHORT_VIEW)
        return memmem(view.data, view.size, needle.data, needle.size);
    return BEST_KERNEL(path, search_portably, search_with_avx2)(view, needle);
}
