#include "core/dr4/skim.h"
#include "core/dr4/layout.h"

static ALWAYS_INLINE size_t measure_scalar(const struct skimmer *skimmer, struct bytes rest)
{
    if (rest.size == 0)
        return 0;

    struct rule rule = skimmer->rules[rest.data[0]];
    uint64_t size = 1U + rule.size;

    if (rule.if_string) {
        const uint8_t *nul = memchr(rest.data + 1, 0, rest.size - 1);

        return nul ? (size_t)(nul - rest.data) + 1 : 0;
    }
    if (rule.if_blob)
        size = rest.size < 5 ? 5 : 5 + (uint64_t)load_u32(rest.data + 1);
    return size <= rest.size && rest.data[size - 1] <= rule.highest_last ? (size_t)size : 0;
}

static ALWAYS_INLINE size_t measure_field(const struct skimmer *skimmer, struct bytes rest)
{
    size_t size = measure_scalar(skimmer, rest);

    if (size || !rest.size || rest.data[0] != PAIR_MARK || !skimmer->has_pairs)
        return size;

    size_t first = measure_scalar(skimmer, after(rest, 1));
    size_t second = first ? measure_scalar(skimmer, after(rest, 1 + first)) : 0;

    return second ? 1 + first + second : 0;
}

size_t dr4_measure_field(const struct skimmer *skimmer, struct bytes rest)
{
    return measure_field(skimmer, rest);
}

static ALWAYS_INLINE size_t measure_row(const struct skimmer *skimmer, struct bytes rest,
                                        size_t unit)
{
    if (rest.size < 2 * unit)
        return 0;

    uint64_t size = load_uint((struct bytes){rest.data, unit}) + skimmer->dialect.uncounted;
    uint64_t length = load_uint((struct bytes){rest.data + unit, unit});
    uint64_t head = (2 + length) * unit;

    if (length == 0 || head >= size || size > rest.size || rest.data[size - 1] != 0)
        return 0;

    struct bytes body = {rest.data + head, (size_t)(size - 1 - head)};
    size_t at = 0;

    for (const uint8_t *offset = rest.data + 2 * unit; offset < body.data; offset += unit) {
        size_t field = measure_field(skimmer, (struct bytes){body.data + at, body.size - at});

        if (!field || load_uint((struct bytes){offset, unit}) != at)
            return 0;
        at += field;
    }
    return at == body.size ? (size_t)size : 0;
}

size_t dr4_measure(const struct skimmer *skimmer, struct bytes rest)
{
    switch (skimmer->dialect.unit) {
    case 1:
        return measure_row(skimmer, rest, 1);
    case 2:
        return measure_row(skimmer, rest, 2);
    default:
        return measure_row(skimmer, rest, 4);
    }
}

struct skimmed dr4_skim(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(dr4_measure, NULL, skimmer, view, false);
}

void dr4_prepare_skim(struct skimmer *skimmer, enum code_path path)
{
    skimmer->skim = BEST_KERNEL(path, dr4_skim, dr4_skim_avx2);
    skimmer->has_pairs = dr4_type(skimmer->dialect.version, PAIR_MARK) != NULL;
    for (unsigned mark = 0; mark <= DR4_LAST_MARK; mark++)
        skimmer->rules[mark] = rule_of(dr4_type(skimmer->dialect.version, mark));
    for (unsigned mark = 0; mark < COUNT_OF(skimmer->steps); mark++) {
        struct rule rule = skimmer->rules[mark];

        skimmer->steps[mark] =
            rule.size == NO_TYPE || rule.if_string || rule.if_blob ? 0 : (uint8_t)(1 + rule.size);
        skimmer->highest_seconds[mark] = rule.highest_last;
    }
}
