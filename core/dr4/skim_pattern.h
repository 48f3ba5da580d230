/* Most files have one schema. A row with the marks of the first is then checked by a few
 * comparisons with a pattern: runs of fields of fixed size, with a string between each two. */
#ifndef CORE_DR4_SKIM_PATTERN_H
#define CORE_DR4_SKIM_PATTERN_H

#include "core/dr4/skim.h"
#include "core/fast/x86/masks.h"

#if HAS_AVX2_KERNELS
enum {
    MOST_RUNS = 4,
    LONGEST_RUN = 32,
    /* Offsets are compared as bytes, and 255 stands for any that is higher. */
    LONGEST_PATTERNED = 254,
    PATTERN_REACH = MOST_RUNS * (LONGEST_RUN + BLOCK)
};

/* It ends in the mark of a string, or in the stop byte. */
struct run {
    uint8_t bytes[LONGEST_RUN];
    uint8_t known[LONGEST_RUN]; /* the bits of those that every such row has */
    size_t size;
    uint64_t later_fields; /* a byte of 1 for each field behind that string */
};

struct pattern {
    uint64_t offsets; /* a byte for each field, if the strings had no bytes */
    struct run runs[MOST_RUNS];
    size_t last_run;
};

static inline bool run_append(struct run *run, uint8_t first, const struct rule *value)
{
    if (run->size + 1 + value->size > LONGEST_RUN)
        return false;
    run->bytes[run->size] = first;
    run->known[run->size] = UINT8_MAX;
    run->size += 1 + value->size;
    if (value->size)
        run->known[run->size - 1] = (uint8_t)~value->highest_last;
    return true;
}

/* From the marks of at most eight fields. Any row that matches is regular, even if this one is not.
 * False if they make no pattern. */
static inline bool pattern_learn(struct pattern *pattern, const struct skimmer *skimmer,
                                 struct bytes fields, size_t length)
{
    uint64_t later_fields = UINT64_C(0x0101010101010101);

    *pattern = (struct pattern){0};
    for (; length > 0; length--) {
        uint8_t mark = (uint8_t)pop_uint(&fields, 1);
        const struct rule *rule = &skimmer->rules[mark];
        struct run *run = &pattern->runs[pattern->last_run];

        if (rule->if_blob || !run_append(run, mark, rule))
            return false;
        later_fields <<= 8;
        pattern->offsets += (1 + rule->size) * later_fields;
        run->later_fields = later_fields;
        if (rule->if_string && ++pattern->last_run == MOST_RUNS)
            return false;
        (void)(rule->if_string ? pop_until(&fields, 0) : pop_bytes(&fields, rule->size));
    }
    return run_append(&pattern->runs[pattern->last_run], 0, &(struct rule){0});
}

static ALWAYS_INLINE AVX2 bool run_matches(const struct run *run, const uint8_t *at)
{
    return _mm256_testz_si256(_mm256_xor_si256(load_32(at), load_32(run->bytes)),
                              load_32(run->known));
}

/* Whether the fields and the stop byte at `body` have the pattern, and end where it does; and their
 * offsets. It may read PATTERN_REACH bytes. `last_run` is the pattern's. */
static ALWAYS_INLINE AVX2 bool pattern_matches(const struct pattern *pattern, size_t last_run,
                                               struct bytes body, uint64_t *offsets)
{
    const struct run *run = pattern->runs;
    size_t at = 0;

    *offsets = pattern->offsets;
    for (; run < pattern->runs + last_run; run++) {
        size_t letters = _tzcnt_u64(equal_to(load_block(body.data + at + run->size), 0));

        if (RARELY(!run_matches(run, body.data + at) || letters == BLOCK))
            return false;
        *offsets += (letters + 1) * run->later_fields;
        at += run->size + letters + 1;
    }
    /* Found from the end, the last run does not wait for the strings. */
    return at + run->size == body.size && run_matches(run, body.data + body.size - run->size);
}
#endif

#endif
