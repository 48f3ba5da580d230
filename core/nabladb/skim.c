#include "core/nabladb/skim.h"
#include "core/fast/words.h"
#include "core/fast/x86/crc_fold.h"
#include "core/nabladb/layout.h"

static bool is_string(struct bytes rest, size_t size)
{
    return size > 0 && size <= rest.size && rest.data[size - 1] == 0
           && text_in_range(rest, 1, 0x7F) == size - 1;
}

static bool is_value(struct rule rule, struct bytes rest, size_t size)
{
    if (rule.if_string)
        return is_string(rest, size);
    if (size > rest.size)
        return false;
    return rule.if_blob || (size == rule.size && (!size || rest.data[0] <= rule.highest_last));
}

/* Where the array ends whose `count` elements start at `at`; or 0. */
static size_t end_of_array(const struct skimmer *skimmer, struct bytes rest, size_t at,
                           uint32_t count)
{
    for (size_t first = at; count > 0; count--) {
        if (rest.size - at < NABLADB_ELEMENT_HEAD || rest.data[at] != rest.data[first]
            || rest.data[at] < NABLADB_ELEMENT)
            return 0;

        struct rule rule = skimmer->rules[rest.data[at] - NABLADB_ELEMENT];
        size_t size = load_u32(rest.data + at + 1);

        at += NABLADB_ELEMENT_HEAD;
        if (!is_value(rule, after(rest, at), size))
            return 0;
        at += size;
    }
    /* An element behind the array may prove its count wrong. */
    return at < rest.size && rest.data[at] < NABLADB_ELEMENT ? at : 0;
}

size_t nabladb_measure(const struct skimmer *skimmer, struct bytes rest)
{
    if (rest.size < NABLADB_ENTRY_HEAD)
        return 0;

    size_t name_size = load_u32(rest.data + 1);
    uint32_t size = load_u32(rest.data + 5);

    if (!is_string(after(rest, NABLADB_ENTRY_HEAD), name_size))
        return 0;

    size_t at = NABLADB_ENTRY_HEAD + name_size;

    if (rest.data[0] == NABLADB_ARRAY)
        return end_of_array(skimmer, rest, at, size);
    return is_value(skimmer->rules[rest.data[0]], after(rest, at), size) ? at + size : 0;
}

static struct skimmed skim(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(nabladb_measure, NULL, skimmer, view, false);
}

void nabladb_prepare_skim(struct skimmer *skimmer, enum code_path path)
{
    skimmer->skim = BEST_KERNEL(path, skim, nabladb_skim_avx2);
#if HAS_AVX2_KERNELS
    if (may_use_avx2(path) && may_fold_crc())
        skimmer->skim_and_digest = nabladb_skim_and_digest;
#endif
    for (unsigned code = 0; code <= NABLADB_LAST_TYPE; code++)
        skimmer->rules[code] = rule_of(nabladb_type(code));
}
