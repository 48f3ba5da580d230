/* Whether a match is a repeat, what speaks for it, and its removal. */
#include "repair/duplicates/finder.h"
#include "repair/plan/compare.h"

#define UNFORESEEN_BYTE BITS(4)
#define TELLING_LIKENESS BITS(64)

/* With less, a slip among records that seldom differ gives the same bytes too often. */
#define SURE_LIKENESS BITS(28)

enum {
    /* The bytes in front of a stretch that show what is usual in it. */
    LEAD_IN = 512,
    /* Any one change among equal records leaves so many that are unforeseen. */
    FREE_BYTES = 3,
    /* Damage to so many bytes of a value may leave no seam. */
    UNSEEN_DAMAGE = 12,
    FOLLOWER_BITS = 12
};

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

static size_t place_of(uint32_t context)
{
    return context * UINT32_C(0x9E3779B1) >> (32 - FOLLOWER_BITS);
}

/* That other bytes equal these by chance. Zeros are equal by nature, and so are bytes that follow
 * one another as they did before. */
static cost price_of_likeness(dbmend_plan *plan, struct stretch first_copy)
{
    uint8_t bytes[LEAD_IN + LONGEST_SEARCHED];
    uint8_t followers[2][1 << FOLLOWER_BITS] = {{0}};
    uint32_t last = 0;
    size_t lead_in = (size_t)min_u64(first_copy.start, LEAD_IN);
    size_t size = lead_in + (size_t)min_u64(size_of(first_copy), LONGEST_SEARCHED);
    cost price = -UNFORESEEN_BYTE * FREE_BYTES;

    plan_read(plan, first_copy.start - lead_in, bytes, size);
    for (size_t at = 0; at < size && price < TELLING_LIKENESS; at++) {
        if (!bytes[at])
            continue;

        uint8_t *after_two = &followers[0][place_of(last & UINT16_MAX)];
        uint8_t *after_four = &followers[1][place_of(last)];

        if (at >= lead_in && *after_two != bytes[at] && *after_four != bytes[at])
            price += UNFORESEEN_BYTE;
        *after_two = *after_four = bytes[at];
        last = last << 8 | bytes[at];
    }
    return dearer(0, price);
}

static cost price_of_match(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);

    return price_of_likeness(finder->plan, (struct stretch){start, start + match.size});
}

static void add_repeat(const struct finder *finder, struct repeat repeat)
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

static size_t seams_in(const struct finder *finder, struct stretch both)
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

static uint64_t bytes_in_seams(const struct finder *finder, uint64_t start, uint64_t size)
{
    uint64_t count = 0;

    for (size_t i = 0; i < min_u64(finder->seams->count, MOST_SEAMS); i++) {
        struct stretch seam = finder->seams->first[i];
        uint64_t from = max_u64(seam.start, start);

        count += max_u64(min_u64(seam.end, start + size), from) - from;
    }
    return count;
}

/* The next bytes from `at` that lie in neither match end at `start`, and the match there at `end`.
 */
static struct stretch next_matched(const struct match matches[2], uint64_t at, uint64_t limit)
{
    struct stretch next = {limit, limit};

    for (size_t i = 0; i < 4; i++) {
        uint64_t start = i % 2 ? matches[i / 2].here : matches[i / 2].there;

        if (start < next.start && start + matches[i / 2].size > at)
            next = (struct stretch){max_u64(start, at), start + matches[i / 2].size};
    }
    return next;
}

/* Counts the bytes that the copy at `other` lacks. False if many are sound in both: they are then
 * records of their own, between two that are alike. */
static bool count_unmatched(const struct finder *finder, const struct match matches[2],
                            uint64_t other, struct repeat *repeat)
{
    dbmend_plan *plan = finder->plan;
    uint64_t unseen = 0;

    for (uint64_t at = repeat->bytes.start; at < repeat->bytes.end;) {
        struct stretch next = next_matched(matches, at, repeat->bytes.end);
        uint64_t size = next.start - at;
        uint64_t count = nonzero_in(&plan->store, plan_top(plan), (struct stretch){at, next.start});
        uint64_t seen = bytes_in_seams(finder, at, size)
                        + bytes_in_seams(finder, other + (at - repeat->bytes.start), size);

        repeat->unmatched += count;
        unseen += count ? size - min_u64(size, seen) : 0;
        at = next.end;
    }
    return unseen <= UNSEEN_DAMAGE;
}

/* Removing it at the one match keeps the second copy of the bytes between them, and at the other
 * the first. */
void add_broken_repeat(const struct finder *finder, uint64_t start, struct match front,
                       struct match back)
{
    uint64_t starts[] = {start, min_u64(back.here, back.there) + back.size};
    uint64_t sizes[] = {distance_of(front), distance_of(back)};
    cost if_chance =
        cheaper(price_of_match(finder, front) + price_of_match(finder, back), TELLING_LIKENESS);

    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        struct repeat repeat = {
            {starts[i], starts[i] + sizes[i]}, .if_chance = if_chance, .as_block = IMPOSSIBLE};
        uint64_t other = i ? starts[i] - sizes[i] : starts[i] + sizes[i];

        if (sizes[i] && count_unmatched(finder, (struct match[]){front, back}, other, &repeat))
            add_repeat(finder, repeat);
    }
}

/* They may be chance, unless they make up most of it, and both the repeat and the damage in it have
 * left their traces. */
bool add_up_to_repeat(const struct finder *finder, uint64_t start, struct match front,
                      struct match back)
{
    uint64_t size = max_u64(distance_of(front), distance_of(back));

    return size >= TELLING_REPEAT && front.size + back.size >= size - size / 4
           && (seams_in(finder, (struct stretch){start, start + 2 * size}) > 1
               || may_be_too_long(finder, size));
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
