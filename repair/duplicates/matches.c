#include "repair/duplicates/matches.h"

#include "repair/duplicates/needle.h"
#include "repair/plan/compare.h"

enum {
    MOST_OCCURRENCES = 64
};

struct match match_between(dbmend_plan *plan, uint64_t here, uint64_t there)
{
    struct place_in_source a = {plan_top(plan), here};
    struct place_in_source b = {a.source, there};
    uint64_t back = equal_before(&plan->store, a, b, UINT64_MAX);

    return (struct match){here - back, there - back, back + equal_behind(&plan->store, a, b)};
}

/* Lists where else the needle's bytes stand. Returns how often; at most `most`. */
static size_t find_occurrences(struct haystack haystack, struct stretch needle, uint64_t *found,
                               size_t most)
{
    uint8_t bytes[LONGEST_NEEDLE];
    size_t size = (size_t)size_of(needle);
    uint64_t from = needle.start - min_u64(needle.start, haystack.reach);
    uint64_t end = min_u64(needle.start + haystack.reach, plan_top(haystack.plan)->size);
    size_t count = 0;
    struct window window;

    plan_read(haystack.plan, needle.start, bytes, size);
    /* Sectors that were wiped are equal, and have not come from one another. */
    if (haystack.is_by_sector && all_zero((struct bytes){bytes, size}))
        return 0;
    plan_open_window(haystack.plan, &window);
    from += haystack.is_by_sector ? (needle.start - from) % SECTOR : 0;
    while (count < most && from < end) {
        window_seek(&window, from);

        struct bytes view = slice(window_view(&window, from, size), 0, end - from);

        if (view.size < size)
            break;
        if (haystack.is_by_sector)
            view.size = size;

        const uint8_t *hit =
            find_needle(view, (struct bytes){bytes, size}, haystack.plan->options.path);
        uint64_t at = from + (hit ? (size_t)(hit - view.data) : view.size - size);

        if (hit && at != needle.start)
            found[count++] = at;
        from = at + (haystack.is_by_sector ? SECTOR : 1);
    }
    plan_close_window(haystack.plan, &window);
    return count;
}

uint64_t only_twin(struct haystack haystack, struct stretch needle)
{
    uint64_t found[2];

    return find_occurrences(haystack, needle, found, COUNT_OF(found)) == 1 ? found[0] : NOWHERE;
}

struct match only_match(struct haystack haystack, struct stretch needle, uint64_t shortest)
{
    uint64_t found[MOST_OCCURRENCES];
    bool is_inside = needle.start < needle.end && needle.end <= plan_top(haystack.plan)->size;
    size_t count = is_inside ? find_occurrences(haystack, needle, found, MOST_OCCURRENCES) : 0;
    struct match only = {0};

    for (size_t i = 0; i < count && count < MOST_OCCURRENCES; i++) {
        struct match match = match_between(haystack.plan, needle.start, found[i]);

        if (match.size >= shortest && only.size)
            return (struct match){0};
        if (match.size >= shortest)
            only = match;
    }
    return only;
}
