/* Whether a match is a repeat, what speaks for it, and its removal. */
#include "repair/duplicates/finder.h"
#include "repair/plan/compare.h"

/* With less, a slip among records that seldom differ gives the same bytes too often. */
#define SURE_LIKENESS BITS(28)

/* Sectors that were written over their neighbours look like a repeat too. */
static bool is_like_sectors(uint64_t start, uint64_t size)
{
    return size % SECTOR == 0 && (start + OVERHANG) % SECTOR <= OVERHANG;
}

/* One is where the copies meet, and one where they differ. A size that is too large, or a copy that
 * may be a block, is other evidence. */
static uint64_t seams_owed_by(const struct finder *finder, struct repeat repeat)
{
    bool is_short = repeat.is_exact && repeat.is_guess;

    if (!finder->seams->count || (repeat.is_exact && repeat.may_be_sectors)
        || repeat.as_block < IMPOSSIBLE
        || (!is_short && may_be_too_long(finder, size_of(repeat.bytes))))
        return 0;
    return repeat.is_exact ? 1 : 2;
}

void add_repeat(const struct finder *finder, struct repeat repeat)
{
    struct duplicates *duplicates = finder->duplicates;
    uint64_t start = repeat.bytes.start;
    uint64_t size = size_of(repeat.bytes);
    bool is_restart = start == size;
    bool is_telling = size >= TELLING_REPEAT
                      && (repeat.if_chance >= SURE_LIKENESS || size == finder->seams->surplus[0]);

    for (size_t i = 0; i < duplicates->repeat_count; i++) {
        const struct repeat *known = &duplicates->repeats[i];

        if (size_of(known->bytes) == size
            && (known->is_exact ? start <= known->bytes.end && known->bytes.start <= start + size
                                : start == known->bytes.start))
            return;
    }
    repeat.may_be_sectors = is_like_sectors(start, size) && size != finder->seams->surplus[0];
    repeat.is_guess = !repeat.is_exact || repeat.may_be_sectors || !(is_telling || is_restart);
    repeat.seams_owed = seams_owed_by(finder, repeat);
    if (duplicates->repeat_count == MOST_DUPLICATES)
        return;

    size_t place = duplicates->repeat_count++;

    for (; place && duplicates->repeats[place - 1].as_block < repeat.as_block; place--)
        duplicates->repeats[place] = duplicates->repeats[place - 1];
    duplicates->repeats[place] = repeat;
    duplicates->if_chance = dearer(duplicates->if_chance, repeat.if_chance);
}

size_t seams_in(const struct finder *finder, struct stretch both)
{
    const struct seams *seams = finder->seams;
    size_t count = 0;

    for (size_t i = 0; i < min_u64(seams->count, MOST_SEAMS); i++)
        count += seams->first[i].start < both.end && both.start < seams->first[i].end;
    return count;
}

/* Two copies that are sound as they stand are records that really are equal. */
static bool is_damaged(const struct finder *finder, struct stretch both)
{
    const struct summary *found = plan_check(finder->plan);

    return seams_in(finder, both) || may_be_too_long(finder, size_of(both) / 2)
           || (!both.start && found->report.errors
               && (found->first_error_at < both.end || !found->report.records));
}

/* No record is at stake there, so the bytes may stand elsewhere too: in another repeat. */
static bool is_telling_in_seam(const struct finder *finder, struct stretch both)
{
    const struct seams *seams = finder->seams;

    for (size_t i = 0; i < min_u64(seams->count, MOST_SEAMS); i++)
        if (seams->first[i].start <= both.start && both.end <= seams->first[i].end)
            return price_of_likeness(finder->plan,
                                     (struct stretch){both.start, both.start + size_of(both) / 2})
                   == TELLING_LIKENESS;
    return false;
}

/* Values that seldom change stand in many places too, but not just the file's surplus apart, and
 * with a seam between them or much change in them. */
static bool is_borne_out_by_surplus(const struct finder *finder, struct stretch both,
                                    cost if_chance)
{
    return size_of(both) == 2 * finder->seams->surplus[0]
           && (if_chance >= SURE_LIKENESS || seams_in(finder, both));
}

/* Zeros, or the ones of erased flash, repeat themselves wherever there are enough of them. */
static bool is_fill(dbmend_plan *plan, struct stretch stretch)
{
    struct place_in_source first = {plan_top(plan), stretch.start};
    struct place_in_source second = {first.source, stretch.start + 1};

    return equal_behind(&plan->store, first, second) + 1 >= size_of(stretch);
}

bool add_exact_repeat(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);
    uint64_t size = distance_of(match);
    struct stretch both = {start, start + 2 * size};

    if (!size || match.size < size || match.size >= 2 * size
        || is_fill(finder->plan, (struct stretch){start, start + size}))
        return false;

    cost if_chance = price_of_likeness(finder->plan, (struct stretch){start, start + size});
    /* Where chance has lengthened the match, the seam may lie anywhere in what it added. */
    uint64_t overhang = match.size - size;

    /* A seam that would make the second copy a block makes it a rival too. */
    if (!is_damaged(finder, both)
        && (size % SECTOR || !seams_in(finder, (struct stretch){both.end, both.end + NEEDLE})))
        return false;
    if (size <= SHORT_REPEAT && !is_borne_out_by_surplus(finder, both, if_chance)
        && !is_telling_in_seam(finder, both)
        && only_twin(haystack_of(finder), (struct stretch){start + overhang, start + size})
               == NOWHERE)
        return false;

    struct repeat repeat = {{start + size, both.end},
                            .if_chance = if_chance,
                            .as_block = add_copy_as_block(finder, start, size, overhang),
                            .is_exact = true};

    add_repeat(finder, repeat);
    return true;
}

void suspect_repeats(dbmend_plan *plan, const struct duplicates *duplicates)
{
    uint64_t end = 0;

    for (const struct repeat *one = duplicates->repeats;
         one < duplicates->repeats + duplicates->repeat_count; one++)
        /* Those that overlap are two ways to remove the same one. */
        if ((!one->is_exact || one->seams_owed) && one->bytes.start >= end) {
            plan_suspect(plan, one->bytes.start, one->bytes.end);
            end = one->bytes.end;
        }
}

void remove_repeat(dbmend_plan *plan, struct repeat repeat)
{
    uint64_t size = repeat.bytes.end - repeat.bytes.start;
    struct layer *layer = plan_begin(plan);

    if (!layer)
        return;
    layer_fix(layer, (struct fix){.wording = FIX_REPEAT,
                                  .numbers = {size},
                                  .is_guess = repeat.is_guess,
                                  .offset = repeat.bytes.start,
                                  .set_aside = size});
    layer_zero(layer, repeat.bytes.start, size, 0);
    if (repeat.may_be_sectors) {
        uint64_t edge = (repeat.bytes.start + OVERHANG) / SECTOR * SECTOR;
        uint64_t far_edge = edge - min_u64(edge, size);

        plan_suspect(plan, far_edge, far_edge);
        plan_suspect(plan, edge, edge);
    } else if (repeat.is_guess) {
        plan_suspect(plan, repeat.bytes.start, repeat.bytes.start);
    }
    plan->price +=
        cost_of_accident(plan_top(plan)->size) + cost_of_slip(size) + BITS(repeat.unmatched);
    (void)plan_push(plan, layer);
}
