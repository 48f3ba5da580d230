/* The fields of a short row are checked side by side, each in a byte of a vector. */
#include "core/dr4/skim_backlog.h"
#include "core/dr4/skim_pattern.h"

#if HAS_AVX2_KERNELS
/* An offset above 255 becomes 0 or 255, and neither can be where a field ends. */
static ALWAYS_INLINE AVX2 __m128i load_offsets(const uint8_t *at, size_t unit)
{
    __m128i offsets = load_16(at);

    if (unit == 4)
        offsets = _mm_packus_epi32(offsets, load_16(at + 16));
    return unit == 1 ? offsets : _mm_packus_epi16(offsets, offsets);
}

/* table[index] in each half, or 0 where the index is above 15. */
static ALWAYS_INLINE AVX2 __m256i look_up(__m256i table, __m256i index)
{
    return _mm256_shuffle_epi8(table, _mm256_adds_epu8(index, _mm256_set1_epi8(0x70)));
}

/* The block's bytes at the 16 `places`; 0 for those outside it. */
static ALWAYS_INLINE AVX2 __m128i pick(struct block block, __m128i places)
{
    __m256i low = _mm256_set_m128i(_mm_sub_epi8(places, _mm_set1_epi8(16)), places);
    __m256i high = _mm256_sub_epi8(low, _mm256_set1_epi8(32));
    __m256i found = _mm256_or_si256(look_up(block.low, low), look_up(block.high, high));

    return _mm_or_si128(_mm256_castsi256_si128(found), _mm256_extracti128_si256(found, 1));
}

/* All ones for each field that has a fixed size, is regular, and ends where it should. `marks` has
 * the first byte of each, and then the second. */
static ALWAYS_INLINE AVX2 __m128i fixed_fields(const struct skimmer *skimmer, __m128i marks,
                                               __m128i starts, __m128i ends)
{
    __m128i index = _mm_adds_epu8(marks, _mm_set1_epi8(0x70));
    __m128i steps = _mm_shuffle_epi8(load_16(skimmer->steps), index);
    __m128i excess = _mm_subs_epu8(_mm_srli_si128(marks, LANES),
                                   _mm_shuffle_epi8(load_16(skimmer->highest_seconds), index));
    __m128i wrong = _mm_or_si128(_mm_xor_si128(_mm_add_epi8(starts, steps), ends), excess);
    __m128i zero = _mm_setzero_si128();

    return _mm_andnot_si128(_mm_cmpeq_epi8(steps, zero), _mm_cmpeq_epi8(wrong, zero));
}

/* A bit for each of four fields whose last byte is its only zero. */
static ALWAYS_INLINE AVX2 unsigned end_at_first_zero(uint64_t zeros, __m128i starts, __m128i gaps)
{
    __m256i own = _mm256_sllv_epi64(
        _mm256_srlv_epi64(_mm256_set1_epi64x((long long)zeros), _mm256_cvtepu8_epi64(starts)),
        _mm256_cvtepu8_epi64(gaps));

    return (unsigned)_mm256_movemask_pd(
        _mm256_castsi256_pd(_mm256_cmpeq_epi64(own, _mm256_set1_epi64x(INT64_MIN))));
}

/* A bit for each field that is a string, and ends where it should. */
static ALWAYS_INLINE AVX2 unsigned string_fields(struct block body, __m128i marks, __m128i starts,
                                                 __m128i ends)
{
    uint64_t zeros = equal_to(body, 0);
    __m128i gaps = _mm_add_epi8(_mm_sub_epi8(starts, ends), _mm_set1_epi8(BLOCK));
    unsigned ended =
        end_at_first_zero(zeros, starts, gaps)
        | end_at_first_zero(zeros, _mm_srli_epi64(starts, 32), _mm_srli_epi64(gaps, 32)) << 4;

    return ended & (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(marks, _mm_set1_epi8(STRING_MARK)));
}

static ALWAYS_INLINE size_t load_unit(const uint8_t *at, size_t unit)
{
    return load_u32(at) & UINT32_MAX >> (32 - 8 * unit);
}

/* What the loop over rows knows at compile time. */
struct form {
    size_t unit;
    bool has_pairs;
};

struct row {
    const uint8_t *offsets;
    size_t length;
    struct bytes body;
};

static ALWAYS_INLINE AVX2 bool take_short_row(struct backlog *backlog, struct row row,
                                              struct form form)
{
    __m128i starts = load_offsets(row.offsets, form.unit);
    uint64_t all_starts = (uint64_t)_mm_cvtsi128_si64(starts);
    unsigned last_shift = 8 * ((unsigned)row.length - 1);
    __m128i ends = _mm_cvtsi64_si128(
        (long long)(_bzhi_u64(all_starts >> 8, last_shift) | row.body.size << last_shift));
    struct block body = load_block(row.body.data);
    __m128i marks = pick(body, _mm_unpacklo_epi64(starts, _mm_add_epi8(starts, _mm_set1_epi8(1))));
    unsigned open =
        _bzhi_u32(~(unsigned)_mm_movemask_epi8(fixed_fields(backlog->skimmer, marks, starts, ends)),
                  (unsigned)row.length);

    if (!form.has_pairs)
        return !open;
    open &= ~string_fields(body, marks, starts, ends);
    /* One row that needs the backlog is a sign of more, and a branch on each would be a guess. */
    if (open | backlog->count)
        backlog_add_lanes(backlog, row.body.data, starts, ends, open, row.length);
    return true;
}

static ALWAYS_INLINE AVX2 bool take_long_row(struct backlog *backlog, struct row row, size_t unit)
{
    for (size_t i = 1, start = 0; i <= row.length; i++) {
        size_t end = i < row.length ? load_unit(row.offsets + i * unit, unit) : row.body.size;

        if (RARELY(end > row.body.size))
            return false;
        backlog_add(backlog, row.body.data + start, end - start);
        start = end;
    }
    return true;
}

/* The size of the row, if the fields that it adds to the backlog prove regular; or 0. */
static ALWAYS_INLINE AVX2 size_t measure(struct backlog *backlog, struct bytes rest,
                                         struct form form)
{
    if (RARELY(rest.size < VECTOR_REACH))
        return 0;

    size_t size = load_unit(rest.data, form.unit) + backlog->skimmer->dialect.uncounted;
    size_t length = load_unit(rest.data + form.unit, form.unit);
    size_t head = (2 + length) * form.unit;
    size_t body_size = size - 1 - head;
    bool is_short = length - 1 < LANES && body_size < BLOCK;

    if (RARELY(!is_short)
        && (length - 1 >= BACKLOG_ROW || head >= size || size > rest.size - BACKLOG_REACH))
        return 0;

    struct row row = {rest.data + 2 * form.unit, length, {rest.data + head, body_size}};

    if (RARELY(load_unit(row.offsets, form.unit) | row.body.data[body_size]))
        return 0;
    if (RARELY(!is_short))
        return take_long_row(backlog, row, form.unit) ? size : 0;
    return take_short_row(backlog, row, form) ? size : 0;
}

/* Takes rows for as long as the backlog has room, and then the next one by the portable way. False
 * if it stops at one. A call inside the loop would keep its constants out of registers. */
static ALWAYS_INLINE AVX2 bool take_rows(struct backlog *backlog, struct bytes view,
                                         struct progress *progress, struct form form)
{
    size_t largest = backlog->skimmer->largest;

    while (backlog->count <= BACKLOG_SIZE - BACKLOG_ROW) {
        size_t at = progress->at;
        size_t size = measure(backlog, (struct bytes){view.data + at, view.size - at}, form);

        if (RARELY(size - 1 >= largest))
            break;
        progress_by(progress, size);
    }
    return take_portably(dr4_measure, backlog->skimmer, view, progress);
}

static ALWAYS_INLINE AVX2 struct progress take_patterned(const struct skimmer *skimmer,
                                                         struct bytes view, size_t unit,
                                                         const struct pattern *pattern,
                                                         size_t last_run)
{
    size_t length = load_unit(view.data + unit, unit);
    size_t head = (2 + length) * unit;
    size_t uncounted = skimmer->dialect.uncounted;
    size_t largest = (size_t)min_u64(skimmer->largest, head + LONGEST_PATTERNED);
    const uint8_t *row = view.data;
    const uint8_t *last = row;
    size_t count = 0;

    for (const uint8_t *end = row + view.size - PATTERN_REACH - head; row <= end; count++) {
        uint64_t stored = (uint64_t)_mm_cvtsi128_si64(load_offsets(row + 2 * unit, unit));
        uint64_t offsets;
        size_t size = load_unit(row, unit) + uncounted;

        __builtin_prefetch(row + VECTOR_REACH);
        if (RARELY(size > largest
                   || !pattern_matches(pattern, last_run, (struct bytes){row + head, size - head},
                                       &offsets)
                   || load_unit(row + unit, unit) != length || load_unit(row + 2 * unit, unit)
                   || _bzhi_u64(stored ^ offsets, (unsigned)(8 * length))))
            break;
        last = row;
        row += size;
    }
    return (struct progress){(size_t)(row - view.data), (size_t)(last - view.data), count};
}

/* Takes the rows that have the pattern of the first. */
static ALWAYS_INLINE AVX2 struct progress take_alike(const struct skimmer *skimmer,
                                                     struct bytes view, size_t unit)
{
    size_t length = view.size < PATTERN_REACH ? 0 : load_unit(view.data + unit, unit);
    size_t head = (2 + length) * unit;
    struct pattern pattern;

    if (length - 1 >= LANES || view.size < head + PATTERN_REACH
        || !pattern_learn(&pattern, skimmer, slice(view, head, LONGEST_PATTERNED), length))
        return (struct progress){0};
    /* Most schemas have one string, and then the pattern can stay in registers. */
    return pattern.last_run == 1 ? take_patterned(skimmer, view, unit, &pattern, 1)
                                 : take_patterned(skimmer, view, unit, &pattern, pattern.last_run);
}

/* Apart from the other loops, it has the registers to itself. */
static NEVER_INLINE AVX2 struct progress take_alike_rows(const struct skimmer *skimmer,
                                                         struct bytes view)
{
    size_t unit = skimmer->dialect.unit;

    return unit == 1   ? take_alike(skimmer, view, 1)
           : unit == 2 ? take_alike(skimmer, view, 2)
                       : take_alike(skimmer, view, 4);
}

static ALWAYS_INLINE AVX2 struct skimmed skim(const struct skimmer *skimmer, struct bytes view,
                                              struct form form)
{
    struct backlog_fields fields;
    struct progress settled = take_alike_rows(skimmer, view);

    for (bool goes_on = true; goes_on;) {
        struct backlog backlog = {skimmer, view.data, &fields, 0};
        struct progress progress = settled;

        goes_on = take_rows(&backlog, view, &progress, form);
        if (!backlog_is_regular(backlog))
            break;
        settled = progress;
    }

    /* The portable skim finds the very row to stop at. */
    struct skimmed tail = dr4_skim(skimmer, after(view, settled.last));

    return (struct skimmed){settled.last + tail.last, skimmed_by(settled).count + tail.count};
}

static ALWAYS_INLINE AVX2 struct skimmed skim_unit(const struct skimmer *skimmer, struct bytes view,
                                                   size_t unit)
{
    return skimmer->has_pairs ? skim(skimmer, view, (struct form){unit, true})
                              : skim(skimmer, view, (struct form){unit, false});
}

AVX2 struct skimmed dr4_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    view = slice(view, 0, BACKLOG_VIEW);
    switch (skimmer->dialect.unit) {
    case 1:
        return skim_unit(skimmer, view, 1);
    case 2:
        return skim_unit(skimmer, view, 2);
    default:
        return skim_unit(skimmer, view, 4);
    }
}
#endif
