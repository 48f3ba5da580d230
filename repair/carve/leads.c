#include "repair/carve/leads.h"

#include "core/fast/cpu.h"

enum {
    STRIDE = 256
};

struct leads {
    uint8_t first[CARVERS];
    uint8_t second[CARVERS];
};

/* Without a branch, so that the compiler can turn a loop over it into vector code. */
static ALWAYS_INLINE uint8_t is_lead(const struct leads *leads, const uint8_t *at)
{
    uint8_t found = 0;

#pragma GCC unroll 8
    for (size_t i = 0; i < CARVERS; i++)
        found |= (uint8_t)(-(at[0] == leads->first[i]) & -(at[1] == leads->second[i]));
    return found;
}

static ALWAYS_INLINE size_t search(struct leads leads, struct bytes view)
{
    size_t at = 0;

    for (; view.size - at > STRIDE; at += STRIDE) {
        uint8_t found = 0;

        for (size_t i = 0; i < STRIDE; i++)
            found |= is_lead(&leads, view.data + at + i);
        if (found)
            break;
    }
    for (; at + 1 < view.size; at++)
        if (is_lead(&leads, view.data + at))
            return at;
    return view.size;
}

static size_t search_portably(struct leads leads, struct bytes view)
{
    return search(leads, view);
}

#if HAS_AVX2_KERNELS
static AVX2 size_t search_with_avx2(struct leads leads, struct bytes view)
{
    return search(leads, view);
}
#endif

size_t find_lead(struct bytes view, enum code_path path)
{
    struct leads leads;

    for (size_t i = 0; i < CARVERS; i++) {
        leads.first[i] = carvers[i]->lead[0];
        leads.second[i] = carvers[i]->lead[1];
    }
    return BEST_KERNEL(path, search_portably, search_with_avx2)(leads, view);
}
