/* Where to look for matches. */
#include "core/posix_2024.h"
#include "repair/duplicates/finder.h"

enum {
    SHORTEST_REPEAT = 12,
    SHORTEST_MATCH = 192,
    SHORTEST_PART = 24,
    /* A seam lies between two broken records. A wider gap holds noise. */
    WIDEST_SEAM = 2048,
    PROBES = 64
};

static struct match long_match(const struct finder *finder, uint64_t at)
{
    return only_match(haystack_of(finder), (struct stretch){at, at + NEEDLE}, SHORTEST_MATCH);
}

static struct match sector_match(const struct finder *finder, uint64_t at)
{
    return only_match(sectors_of(finder), (struct stretch){at, at + NEEDLE}, SECTOR);
}

static struct match short_match(const struct finder *finder, uint64_t at, uint64_t reach)
{
    return only_match((struct haystack){finder->plan, .reach = reach},
                      (struct stretch){at, at + SHORTEST_NEEDLE}, SHORTEST_PART);
}

static void find_broken_repeat(const struct finder *finder, struct stretch seam)
{
    struct match front = short_match(finder, seam.end, LONGEST_SEARCHED);
    struct match back = short_match(finder, seam.start - SHORTEST_NEEDLE, LONGEST_SEARCHED);

    if (front.there < front.here && back.there > back.here
        && add_up_to_repeat(finder, front.there, front, back))
        add_broken_repeat(finder, front.there, front, back);
}

/* A copy that started again may show no seam there, or one among many. */
static void find_restart(const struct finder *finder)
{
    struct match front = {0};

    for (uint64_t at = 0; at <= (uint64_t)2 * NEEDLE && !front.size; at += NEEDLE)
        front = short_match(finder, at, LEAST_REACH);

    uint64_t size = distance_of(front);

    if (!front.here && front.size >= size) {
        (void)add_exact_repeat(finder, front);
        return;
    }
    if (front.here + front.size > size + OVERHANG)
        return;

    bool reaches_end = front.here + front.size >= size;
    struct match back =
        reaches_end ? front : short_match(finder, size - SHORTEST_NEEDLE, LEAST_REACH);

    if (back.there < back.here)
        back = (struct match){0};
    if (add_up_to_repeat(finder, 0, reaches_end ? (struct match){0} : front, back))
        add_broken_repeat(finder, 0, front, back);
}

static void find_short_repeats(const struct finder *finder, uint64_t at)
{
    uint64_t from = at - min_u64(at, (uint64_t)2 * SHORT_REPEAT);
    size_t size = (size_t)min_u64((uint64_t)4 * SHORT_REPEAT, finder->size - from);
    uint8_t near[4 * SHORT_REPEAT];
    struct bytes bytes = {near, size};
    size_t middle = (size_t)min_u64(at - from, size - 1);
    const uint8_t *twin = near + middle - min_u64(middle, SHORT_REPEAT);
    const uint8_t *last = near + min_u64(size, middle + SHORT_REPEAT + 1);

    plan_read(finder->plan, from, near, size);
    for (; size && (twin = memchr(twin, near[middle], (size_t)(last - twin))) != NULL; twin++) {
        size_t first = (size_t)min_u64(middle, (size_t)(twin - near));
        size_t length = (size_t)max_u64(middle, (size_t)(twin - near)) - first;

        if (length < SHORTEST_REPEAT)
            continue;

        /* A match of twice its distance is no repeat, so a look that far is enough. */
        size_t end =
            first + shared_start(slice(bytes, first, 2 * length), after(bytes, first + length));

        while (first && end - first < 2 * length && near[first - 1] == near[first - 1 + length])
            first--;
        if (end - first >= length && end - first < 2 * length)
            (void)add_exact_repeat(
                finder, (struct match){from + first, from + first + length, end - first});
    }
}

/* In a long record, the two copies may lie far from both of its ends. */
static void find_repeat_within(const struct finder *finder, struct stretch seam)
{
    uint8_t record[LONGEST_SEARCHED];
    size_t size = (size_t)size_of(seam);
    struct match match = {0};

    plan_read(finder->plan, seam.start, record, size);
    for (size_t at = 0; at + (size_t)2 * SHORTEST_NEEDLE <= size; at += NEEDLE / 2) {
        size_t behind = at + SHORTEST_NEEDLE;
        const uint8_t *again = memmem(record + behind, size - behind, record + at, SHORTEST_NEEDLE);

        if (!again || again == record + behind)
            continue;

        uint64_t here = seam.start + at;
        uint64_t there = seam.start + (size_t)(again - record);

        if (here < match.here + match.size && there - here == distance_of(match))
            continue;
        match = match_between(finder->plan, here, there);
        (void)add_exact_repeat(finder, match);
        /* A match with a far twin of the record may hold the repeat, so it is not passed over. */
        if (match.size >= distance_of(match))
            at += (size_t)min_u64(size, match.here + match.size - here);
    }
}

static void examine_seam(const struct finder *finder, struct stretch seam)
{
    struct match before = long_match(finder, seam.start - NEEDLE);
    struct match behind = long_match(finder, seam.end);

    /* A record may read as sound a little way across the place where the copy starts or ends. */
    if (!before.size && !behind.size) {
        before = long_match(finder, seam.start - SHORTEST_MATCH);
        behind = long_match(finder, seam.end + SHORTEST_MATCH - NEEDLE);
    }
    if (add_exact_repeat(finder, behind) || add_exact_repeat(finder, before))
        return;
    if (before.there > before.here && behind.there < behind.here)
        add_broken_repeat(finder, behind.there, behind, before);
    else
        find_broken_repeat(finder, seam);
    if (!before.size && !behind.size) {
        before = sector_match(finder, seam.start - NEEDLE);
        behind = sector_match(finder, seam.end);
    }
    if (!before.size != !behind.size)
        add_if_sectors(finder, before.size ? before : behind);
}

static void find_repeat_of_size(const struct finder *finder, uint64_t distance,
                                struct stretch range)
{
    struct window windows[2];

    plan_open_window(finder->plan, &windows[0]);
    plan_open_window(finder->plan, &windows[1]);
    for (uint64_t at = range.start; at + distance + SHORTEST_REPEAT <= range.end;
         at += distance / 2) {
        window_seek(&windows[0], at);
        window_seek(&windows[1], at + distance);

        size_t size = (size_t)min_u64(distance / 2, NEEDLE);

        if (!starts_with(window_peek(&windows[0], at, size),
                         window_peek(&windows[1], at + distance, size)))
            continue;

        struct match match = match_between(finder->plan, at, at + distance);

        if (add_exact_repeat(finder, match) || !plan_running(finder->plan))
            break;
        at = max_u64(at, match.here + match.size - min_u64(match.size, distance / 2));
    }
    plan_close_window(finder->plan, &windows[0]);
    plan_close_window(finder->plan, &windows[1]);
}

/* Where another accident has changed the size too, only a look at some places finds it. */
static void probe_for_repeats(struct finder finder)
{
    uint64_t stride = max_u64(SHORTEST_MATCH, finder.size / PROBES);

    finder.reach = LEAST_REACH;
    for (uint64_t at = stride; at < finder.size; at += stride)
        if (add_exact_repeat(&finder, long_match(&finder, at)))
            return;
}

void find_duplicates(dbmend_plan *plan, const struct seams *seams, struct duplicates *duplicates)
{
    uint64_t size = plan_top(plan)->size;
    /* All seams together get a few passes over the file. */
    struct finder finder = {plan, max_u64(LEAST_REACH, 4 * size / (seams->count + 2)), size, seams,
                            duplicates};

    *duplicates = (struct duplicates){0};
    find_short_repeats(&finder, 0);
    for (size_t i = 0; i < min_u64(seams->count, MOST_SEAMS); i++) {
        struct stretch seam = seams->first[i];

        if (size_of(seam) <= LONGEST_SEARCHED)
            find_repeat_within(&finder, seam);
        if (size_of(seam) > WIDEST_SEAM)
            continue;
        find_short_repeats(&finder, seam.start + size_of(seam) / 2);
        /* The second copy may read as a record, and then only the first lies in the seam. */
        if (size_of(seam) > TELLING_REPEAT) {
            find_short_repeats(&finder, seam.end);
            /* One inside a long value pushes just as many bytes out of it. */
            find_repeat_of_size(
                &finder, size_of(seam),
                (struct stretch){seam.start - min_u64(seam.start, LONGEST_SEARCHED), seam.end});
        }
        examine_seam(&finder, seam);
    }
    examine_last_sector(&finder);
    /* A repeat of whole records leaves no seam. But then the file is just so much too long. */
    for (size_t i = 0; i < COUNT_OF(seams->surplus) && !duplicates->repeat_count; i++)
        if (seams->surplus[i] >= SHORTEST_REPEAT && (!i || seams->surplus[1] != seams->surplus[0]))
            find_repeat_of_size(&finder, seams->surplus[i], (struct stretch){0, size});
    if (seams->has_wrong_size && !duplicates->repeat_count)
        probe_for_repeats(finder);
    if (seams->count || may_be_too_long(&finder, TELLING_REPEAT))
        find_restart(&finder);
}
