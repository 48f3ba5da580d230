#include "core/fast/x86/crc_trickle.h"
#include "core/fast/x86/utf8.h"
#include "core/nabladb/layout.h"
#include "core/nabladb/skim.h"

#if HAS_AVX2_KERNELS
enum {
    /* The end of each costs a wrong guess of a branch. */
    LEAST_BATCH = 128
};

/* Here and below, a block may be loaded from anywhere in the `size` bytes. */
static NEVER_INLINE AVX2 bool is_long_string(const uint8_t *at, size_t size)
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

/* The bytes of ASCII, other than NUL, that a vector starts with. */
static ALWAYS_INLINE AVX2 uint32_t leading_letters(const uint8_t *at)
{
    /* Only NUL turns negative. */
    __m256i less_one = _mm256_adds_epi8(load_32(at), _mm256_set1_epi8(-1));

    return _tzcnt_u32((uint32_t)_mm256_movemask_epi8(less_one));
}

static ALWAYS_INLINE AVX2 bool is_name(const uint8_t *at, size_t size)
{
    return !RARELY(leading_letters(at) + 1 != size || at[size - 1] != 0) || is_string(at, size);
}

/* Types follow no pattern that a processor could predict, so all take the same steps. */
static ALWAYS_INLINE AVX2 bool is_value(const struct rule *rule, const uint8_t *at, size_t size)
{
    size_t right =
        rule->size | ((leading_letters(at) + 1) & rule->if_string) | (size & rule->if_blob);

    return !RARELY(size != right || (at - 1)[size] > rule->highest_last)
           || (rule->if_string && is_string(at, size));
}

static ALWAYS_INLINE bool is_past(const uint8_t *at, size_t size, const uint8_t *end)
{
    return (uintptr_t)at + size > (uintptr_t)end;
}

/* Here and below, a block may be loaded from `end`, and NULL stands for no regular entry. */
static ALWAYS_INLINE AVX2 const uint8_t *end_of_array(const struct rule *rules, const uint8_t *at,
                                                      size_t count, const uint8_t *end)
{
    uint8_t first = *at;
    /* Anything but an element finds a rule that no value meets. */
    const struct rule *rule = &rules[first ^ NABLADB_ELEMENT];

    for (; count > 0; count--) {
        const uint8_t *value = at + NABLADB_ELEMENT_HEAD;
        size_t size = load_u32(at + 1);

        if (RARELY(*at != first || is_past(value, size, end) || !is_value(rule, value, size)))
            return NULL;
        at = value + size;
    }
    return *at < NABLADB_ELEMENT ? at : NULL;
}

static ALWAYS_INLINE AVX2 const uint8_t *end_of_entry(const struct rule *rules,
                                                      const uint8_t *entry, const uint8_t *end)
{
    const uint8_t *name = entry + NABLADB_ENTRY_HEAD;
    size_t name_size = load_u32(entry + NABLADB_NAME_LENGTH_AT);
    /* An array has at least as many bytes as elements. */
    size_t size = load_u32(entry + NABLADB_DATA_LENGTH_AT);

    if (RARELY(is_past(name, name_size + size, end) || !is_name(name, name_size)))
        return NULL;

    const uint8_t *value = name + name_size;

    if (RARELY(entry[0] == NABLADB_ARRAY))
        return end_of_array(rules, value, size, end);
    return RARELY(!is_value(&rules[entry[0]], value, size)) ? NULL : value + size;
}

typedef void step_fn(struct trickle *trickle);

/* Takes up to `most` entries, which end so near that none is too large. Unless `step` is NULL, the
 * trickle takes one for each. False if there is none. */
static ALWAYS_INLINE AVX2 bool take_batch(const struct skimmer *skimmer, struct bytes view,
                                          struct progress *progress, size_t most, step_fn *step,
                                          struct trickle *trickle)
{
    if (view.size - progress->at <= BLOCK)
        return false;

    const uint8_t *at = view.data + progress->at;
    const uint8_t *last = view.data + progress->last;
    const uint8_t *end = at + min_u64(view.size - progress->at - BLOCK, skimmer->largest);
    size_t left = most;

    for (const uint8_t *next; left && (next = end_of_entry(skimmer->rules, at, end)); left--) {
        last = at;
        at = next;
        if (step)
            step(trickle);
    }
    *progress = (struct progress){(size_t)(at - view.data), (size_t)(last - view.data),
                                  progress->count + most - left};
    return left < most;
}

static NEVER_INLINE AVX2 bool take_entries(const struct skimmer *skimmer, struct bytes view,
                                           struct progress *progress, size_t most)
{
    return take_batch(skimmer, view, progress, most, NULL, NULL)
           || take_portably(nabladb_measure, skimmer, view, progress);
}

AVX2 struct skimmed nabladb_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    struct progress progress = {0};

    while (take_entries(skimmer, view, &progress, SIZE_MAX)) {
    }
    return skimmed_by(progress);
}

/* The trickle stays among the entries that are accepted. False if it is too close behind. */
static NEVER_INLINE CLMUL bool take_and_digest(const struct skimmer *skimmer, struct bytes view,
                                               struct progress *progress, struct trickle *trickle)
{
    struct trickle in_registers = *trickle;
    ptrdiff_t steps = (view.data + progress->last - trickle->at) / (ptrdiff_t)sizeof(__m256i);
    bool has_taken =
        steps >= LEAST_BATCH
        && take_batch(skimmer, view, progress, (size_t)steps, trickle_step, &in_registers);

    *trickle = in_registers;
    return has_taken;
}

CLMUL struct skimmed nabladb_skim_and_digest(const struct skimmer *skimmer, struct bytes view,
                                             uint32_t *crc)
{
    if (view.size < BLOCK)
        return skim_then_digest(skimmer, view, crc);

    struct trickle trickle = trickle_from(*crc, view.data);
    struct progress progress = {0};

    while (take_and_digest(skimmer, view, &progress, &trickle)
           || take_entries(skimmer, view, &progress, LEAST_BATCH)) {
    }
    *crc = view.data + progress.last < trickle.at
               ? crc_update(*crc, slice(view, 0, progress.last))
               : trickle_finish(trickle, view.data + progress.last);
    return skimmed_by(progress);
}
#endif
