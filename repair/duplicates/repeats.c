/* Whether a match is a repeat, what speaks for it, and its removal. */
#include "repair/duplicates/finder.h"
#include "repair/plan/compare.h"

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

uint64_t novel_bytes(dbmend_plan *plan, struct stretch stretch)
{
    uint8_t bytes[LONGEST_SEARCHED];
    uint8_t follower[UINT8_MAX + 1] = {0};
    size_t size = (size_t)min_u64(size_of(stretch), sizeof bytes);
    uint64_t count = 0;

    plan_read(plan, stretch.start, bytes, size);
    for (size_t at = 0, last = 0; at < size && count < TELLING_REPEAT; at++)
        if (bytes[at]) {
            count += follower[last] != bytes[at];
            last = follower[last] = bytes[at];
        }
    return count;
}

/* `shared` counts the novel bytes that the two copies have in common. */
static void add_repeat(const struct finder *finder, struct repeat repeat, uint64_t shared)
{
    struct duplicates *duplicates = finder->duplicates;
    uint64_t start = repeat.bytes.start;
    uint64_t size = size_of(repeat.bytes);
    bool is_restart = start == size;

    for (size_t i = 0; i < duplicates->repeat_count; i++) {
        const struct repeat *known = &duplicates->repeats[i];

        if (size_of(known->bytes) == size
            && (known->is_exact ? start <= known->bytes.end && known->bytes.start <= start + size
                                : start == known->bytes.start))
            return;
    }
    repeat.may_be_sectors = is_like_sectors(start, size) && size != finder->seams->surplus[0];
    repeat.is_guess =
        !repeat.is_exact || (size < TELLING_REPEAT && !is_restart) || repeat.may_be_sectors;
    repeat.seams_owed = seams_owed_by(finder, repeat);
    repeat.if_chance = BITS(min_u64(shared, TELLING_REPEAT));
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
            return novel_bytes(finder->plan,
                               (struct stretch){both.start, both.start + size_of(both) / 2})
                   >= TELLING_REPEAT;
    return false;
}

/* Values that seldom change stand in many places too, but not just the file's surplus apart and
 * with a seam between. */
static bool is_surplus_at_seam(const struct finder *finder, struct stretch both)
{
    return size_of(both) == 2 * finder->seams->surplus[0] && seams_in(finder, both);
}

bool add_exact_repeat(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);
    uint64_t size = distance_of(match);
    struct stretch both = {start, start + 2 * size};

    /* Zeros repeat themselves wherever there are enough of them. */
    if (!size || match.size < size || match.size >= 2 * size
        || !nonzero_in(&finder->plan->store, plan_top(finder->plan),
                       (struct stretch){start, start + size}))
        return false;

    /* Where chance has lengthened the match, the seam may lie anywhere in what it added. */
    uint64_t overhang = match.size - size;

    /* A seam that would make the second copy a block makes it a rival too. */
    if (!is_damaged(finder, both)
        && (size % SECTOR || !seams_in(finder, (struct stretch){both.end, both.end + NEEDLE})))
        return false;
    if (size <= SHORT_REPEAT && !is_surplus_at_seam(finder, both)
        && !is_telling_in_seam(finder, both)
        && only_twin(haystack_of(finder), (struct stretch){start + overhang, start + size})
               == NOWHERE)
        return false;

    struct repeat repeat = {{start + size, both.end},
                            .as_block = add_copy_as_block(finder, start, size, overhang),
                            .is_exact = true};

    add_repeat(finder, repeat, novel_bytes(finder->plan, repeat.bytes));
    return true;
}

/* Removing it at the one match keeps the second copy of the bytes between them, and at the other
 * the first. */
void add_broken_repeat(const struct finder *finder, struct match front, struct match back)
{
    uint64_t starts[] = {min_u64(front.here, front.there),
                         min_u64(back.here, back.there) + back.size};
    uint64_t sizes[] = {distance_of(front), distance_of(back)};
    uint64_t shared =
        novel_bytes(finder->plan, (struct stretch){front.here, front.here + front.size})
        + novel_bytes(finder->plan, (struct stretch){back.here, back.here + back.size});

    /* Damage where the copies meet leaves one match, which must not count twice. */
    bool is_one_match = starts[0] + front.size == starts[1] && sizes[0] == sizes[1];

    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        struct stretch removed = {starts[i], starts[i] + sizes[i]};
        struct stretch unmatched = {removed.start + (is_one_match && i ? 0 : front.size),
                                    removed.end
                                        - (is_one_match && !i ? 0 : min_u64(sizes[i], back.size))};

        if (sizes[i])
            add_repeat(finder, (struct repeat){removed, unmatched, .as_block = IMPOSSIBLE}, shared);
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

void suspect_broken_repeats(dbmend_plan *plan, const struct duplicates *duplicates)
{
    uint64_t end = 0;

    for (const struct repeat *one = duplicates->repeats;
         one < duplicates->repeats + duplicates->repeat_count; one++)
        /* Those that overlap are two ways to remove the same one. */
        if (!one->is_exact && one->bytes.start >= end) {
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
    plan->price += cost_of_accident(plan_top(plan)->size) + cost_of_slip(size)
                   + BITS(nonzero_in(&plan->store, plan_top(plan), repeat.unmatched));
    (void)plan_push(plan, layer);
}
