/* Repeats with other damage in one of their copies. */
#include "repair/duplicates/finder.h"
#include "repair/plan/compare.h"

enum {
    /* Damage to so many bytes of a value may leave no seam. */
    UNSEEN_DAMAGE = 12
};

static cost price_of_match(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);

    return price_of_likeness(finder->plan, (struct stretch){start, start + match.size});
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

/* The next bytes from `at` on that lie in a match; or an empty stretch at `limit`. */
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
