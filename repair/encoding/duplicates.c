#include "repair/encoding/duplicates.h"

#include "core/posix_2024.h"
#include "repair/plan/compare.h"

enum {
    SHORTEST_REPEAT = 12,
    /* Repeats up to this long are looked for one length at a time. */
    SHORT_REPEAT = 512,
    /* A shorter one may be no more than two records that are nearly equal. */
    TELLING_REPEAT = 64,
    NEEDLE = 64,
    SHORTEST_NEEDLE = 16,
    SHORTEST_MATCH = 192,
    MOST_OCCURRENCES = 64,
    /* A seam lies between two broken records. A wider gap holds noise. */
    WIDEST_SEAM = 2048,
    LONGEST_SEARCHED = 8192,
    LEAST_REACH = 256 << 10,
    /* How far chance may carry a match past the edge of a sector. */
    OVERHANG = 64,
    PROBES = 64
};

/* The bytes at `here` equal those at `there`. */
struct match {
    uint64_t here;
    uint64_t there;
    uint64_t size;
};

struct finder {
    dbmend_plan *plan;
    uint64_t size;
    uint64_t reach;
    const struct seams *seams;
    struct duplicates *duplicates;
};

static struct match extend(const struct finder *finder, uint64_t here, uint64_t there)
{
    struct store *store = &finder->plan->store;
    struct place_in_source a = {plan_top(finder->plan), here};
    struct place_in_source b = {a.source, there};
    uint64_t back = equal_before(store, a, b, UINT64_MAX);

    return (struct match){here - back, there - back, back + equal_behind(store, a, b)};
}

/* Lists where else within reach the `size` bytes at `at` stand. Returns how often; at most `most`.
 */
static size_t find_occurrences(const struct finder *finder, uint64_t at, size_t size,
                               uint64_t *found, size_t most)
{
    uint8_t needle[SHORT_REPEAT];
    uint64_t from = at - min_u64(at, finder->reach);
    uint64_t end = min_u64(at + finder->reach, finder->size);
    size_t count = 0;
    struct window window;

    plan_read(finder->plan, at, needle, size);
    plan_open_window(finder->plan, &window);
    window_seek(&window, from);
    while (count < most) {
        window_release(&window, from);

        struct bytes view = slice(window_view(&window, from, size), 0, end - from);
        const uint8_t *hit = view.size < size ? NULL : memmem(view.data, view.size, needle, size);

        if (view.size < size)
            break;
        from += hit ? (size_t)(hit - view.data) + 1 : view.size - size + 1;
        if (hit && from - 1 != at)
            found[count++] = from - 1;
    }
    plan_close_window(finder->plan, &window);
    return count;
}

/* The one long match of the bytes at `at`; none, of size 0, if there are several. */
static struct match only_match(const struct finder *finder, uint64_t at)
{
    uint64_t found[MOST_OCCURRENCES];
    size_t count = at > finder->size || finder->size - at < NEEDLE
                       ? 0
                       : find_occurrences(finder, at, NEEDLE, found, MOST_OCCURRENCES);
    struct match only = {0};

    for (size_t i = 0; i < count && count < MOST_OCCURRENCES; i++) {
        struct match match = extend(finder, at, found[i]);

        if (match.size >= SHORTEST_MATCH && only.size)
            return (struct match){0};
        if (match.size >= SHORTEST_MATCH)
            only = match;
    }
    return only;
}

/* Sectors that were written over their neighbours look like a repeat too. */
static bool is_like_sectors(uint64_t start, uint64_t size)
{
    return size % SECTOR == 0 && (start + OVERHANG) % SECTOR <= OVERHANG;
}

static bool has_seam_at(const struct finder *finder, uint64_t at)
{
    for (size_t i = 0; i < min_u64(finder->seams->count, MOST_SEAMS); i++)
        if (at + NEEDLE >= finder->seams->first[i].start
            && at <= finder->seams->first[i].end + NEEDLE)
            return true;
    return false;
}

static void add_block(const struct finder *finder, struct stretch block)
{
    struct duplicates *duplicates = finder->duplicates;
    bool has_header = !block.start && !plan_check(finder->plan)->headless;

    if (block.start < block.end && !has_header && duplicates->block_count < MOST_DUPLICATES
        && (!duplicates->block_count
            || duplicates->blocks[duplicates->block_count - 1].end <= block.start))
        duplicates->blocks[duplicates->block_count++] = block;
}

static void add_repeat(const struct finder *finder, uint64_t start, uint64_t size, bool is_exact)
{
    struct duplicates *duplicates = finder->duplicates;
    bool is_restart = start == size;
    bool may_be_sectors = is_like_sectors(start, size) && size != finder->seams->surplus[0];

    for (size_t i = 0; i < duplicates->repeat_count; i++) {
        const struct repeat *known = &duplicates->repeats[i];

        if (known->is_exact && known->bytes.end - known->bytes.start == size
            && start <= known->bytes.end && known->bytes.start <= start + size)
            return;
    }
    if (duplicates->repeat_count < MOST_DUPLICATES)
        duplicates->repeats[duplicates->repeat_count++] = (struct repeat){
            .bytes = {start, start + size},
            .is_exact = is_exact,
            .is_guess = !is_exact || (size < TELLING_REPEAT && !is_restart) || may_be_sectors,
            .may_be_sectors = may_be_sectors};
}

/* Two copies that are sound as they stand are records that really are equal. */
static bool is_damaged(const struct finder *finder, struct stretch both)
{
    const struct summary *found = plan_check(finder->plan);
    const struct seams *seams = finder->seams;

    for (size_t i = 0; i < min_u64(seams->count, MOST_SEAMS); i++)
        if (seams->first[i].start < both.end && both.start < seams->first[i].end)
            return true;
    return seams->surplus[0] || seams->surplus[1] || seams->has_wrong_size
           || (!both.start && found->report.errors
               && (found->first_error_at < both.end || !found->report.records));
}

/* Adds the repeat if the match runs up to its own copy, and what it repeats is nowhere else. */
static bool add_exact_repeat(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);
    uint64_t size = max_u64(match.here, match.there) - start;
    uint64_t found[2];

    if (!size || match.size < size || match.size >= 2 * size
        || !is_damaged(finder, (struct stretch){start, start + 2 * size}))
        return false;

    /* Where chance has lengthened the match, the seam may lie anywhere in what it added. */
    uint64_t shared = min_u64(2 * size - match.size, SHORT_REPEAT);

    if (size <= SHORT_REPEAT
        && find_occurrences(finder, start + match.size - size, (size_t)shared, found, 2) > 1)
        return false;

    /* A repeat has one seam, in the middle. Sectors from next door have one at their far end too,
     * or have taken the header. */
    bool is_first_foreign = start ? has_seam_at(finder, start) : plan_check(finder->plan)->headless;
    bool is_second_foreign = has_seam_at(finder, start + 2 * size);

    if (size % SECTOR == 0 && is_first_foreign != is_second_foreign) {
        uint64_t first = is_first_foreign ? start : start + size;

        add_block(finder, (struct stretch){first + match.size - size, first + size});
    } else {
        add_repeat(finder, start + size, size, true);
    }
    return true;
}

static void find_short_repeats(const struct finder *finder, uint64_t at)
{
    uint64_t from = at - min_u64(at, (uint64_t)2 * SHORT_REPEAT);
    size_t size = (size_t)min_u64((uint64_t)4 * SHORT_REPEAT, finder->size - from);
    uint8_t near[4 * SHORT_REPEAT];
    size_t middle = (size_t)(at - from);

    plan_read(finder->plan, from, near, size);
    for (size_t length = SHORTEST_REPEAT; length <= SHORT_REPEAT; length++)
        for (size_t back = 0; back <= length && back <= middle; back += length) {
            size_t first = middle - back;
            size_t end = first;

            while (end + length < size && near[end] == near[end + length])
                end++;
            while (first && first <= size - min_u64(size, length)
                   && near[first - 1] == near[first - 1 + length])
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

    plan_read(finder->plan, seam.start, record, size);
    for (size_t at = 0; at + (size_t)2 * SHORTEST_NEEDLE <= size; at += NEEDLE / 2) {
        size_t behind = at + SHORTEST_NEEDLE;
        const uint8_t *again = memmem(record + behind, size - behind, record + at, SHORTEST_NEEDLE);

        if (again && again != record + behind) {
            struct match match =
                extend(finder, seam.start + at, seam.start + (size_t)(again - record));

            if (add_exact_repeat(finder, match))
                return;
            at += (size_t)min_u64(size, match.here + match.size - (seam.start + at));
        }
    }
}

static void add_if_sectors(const struct finder *finder, struct match match)
{
    uint64_t end = match.here + match.size;
    struct stretch block = {(match.here + SECTOR - 1) / SECTOR * SECTOR, end / SECTOR * SECTOR};

    /* Of two copies, one is where it belongs. */
    for (size_t i = 0; i < finder->duplicates->block_count; i++)
        if (finder->duplicates->blocks[i].start < match.there + match.size
            && match.there < finder->duplicates->blocks[i].end)
            return;
    if (match.size < SECTOR || !(has_seam_at(finder, match.here) || has_seam_at(finder, end)))
        return;
    if (end == finder->size)
        block.end = end;
    /* A slip in front of it has moved it off the sectors, but has not changed its size. */
    if (block.start - match.here > OVERHANG || end - block.end > OVERHANG) {
        if (match.size % SECTOR > OVERHANG)
            return;
        block = (struct stretch){match.here + match.size % SECTOR, end - match.size % SECTOR};
    }
    add_block(finder, block);
}

/* The file's last sector is seldom full, so it may be too short to match in the usual way. */
static void examine_last_sector(const struct finder *finder)
{
    uint64_t start = finder->size / SECTOR * SECTOR;
    size_t size = (size_t)(finder->size - start);
    uint64_t found[2];

    if (start && size >= SHORTEST_NEEDLE
        && (has_seam_at(finder, start) || has_seam_at(finder, finder->size))
        && find_occurrences(finder, start, size, found, 2) == 1 && found[0] % SECTOR == 0)
        add_block(finder, (struct stretch){start, finder->size});
}

static void examine_seam(const struct finder *finder, struct stretch seam)
{
    struct match before = only_match(finder, seam.start - NEEDLE);
    struct match behind = only_match(finder, seam.end);

    /* A record may read as sound a little way across the place where the copy starts or ends. */
    if (!before.size && !behind.size) {
        before = only_match(finder, seam.start - SHORTEST_MATCH);
        behind = only_match(finder, seam.end + SHORTEST_MATCH - NEEDLE);
    }
    if (add_exact_repeat(finder, behind) || add_exact_repeat(finder, before))
        return;
    /* What lies before the seam comes again behind it, and the other way round: a repeat, but with
     * other damage in one of its copies. */
    if (before.size && behind.size && before.there > before.here && behind.there < behind.here) {
        add_repeat(finder, behind.there, behind.here - behind.there, false);
        add_repeat(finder, before.here + before.size, before.there - before.here, false);
    } else if (!before.size != !behind.size) {
        add_if_sectors(finder, before.size ? before : behind);
    }
}

/* A repeat of whole records leaves no seam. But then the file is just so much too long. */
static void find_surplus(const struct finder *finder, uint64_t surplus)
{
    struct window windows[2];

    plan_open_window(finder->plan, &windows[0]);
    plan_open_window(finder->plan, &windows[1]);
    for (uint64_t at = 0; at + surplus + SHORTEST_REPEAT <= finder->size; at += surplus / 2) {
        window_seek(&windows[0], at);
        window_seek(&windows[1], at + surplus);

        size_t size = (size_t)min_u64(surplus / 2, NEEDLE);

        if (!starts_with(window_peek(&windows[0], at, size),
                         window_peek(&windows[1], at + surplus, size)))
            continue;

        struct match match = extend(finder, at, at + surplus);

        if (add_exact_repeat(finder, match) || !plan_running(finder->plan))
            break;
        at = max_u64(at, match.here + match.size - min_u64(match.size, surplus / 2));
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
        if (add_exact_repeat(&finder, only_match(&finder, at)))
            return;
}

void find_duplicates(dbmend_plan *plan, const struct seams *seams, struct duplicates *duplicates)
{
    uint64_t size = plan_top(plan)->size;
    /* All seams together get a few passes over the file. */
    struct finder finder = {plan, size, max_u64(LEAST_REACH, 4 * size / (seams->count + 2)), seams,
                            duplicates};

    duplicates->repeat_count = duplicates->block_count = 0;
    find_short_repeats(&finder, 0);
    for (size_t i = 0; i < min_u64(seams->count, MOST_SEAMS); i++) {
        struct stretch seam = seams->first[i];

        if (size_of(seam) <= LONGEST_SEARCHED)
            find_repeat_within(&finder, seam);
        if (size_of(seam) > WIDEST_SEAM)
            continue;
        find_short_repeats(&finder, seam.start + size_of(seam) / 2);
        examine_seam(&finder, seam);
    }
    examine_last_sector(&finder);
    for (size_t i = 0; i < COUNT_OF(seams->surplus) && !duplicates->repeat_count; i++)
        if (seams->surplus[i] >= SHORTEST_REPEAT && (!i || seams->surplus[1] != seams->surplus[0]))
            find_surplus(&finder, seams->surplus[i]);
    if (seams->has_wrong_size && !duplicates->repeat_count)
        probe_for_repeats(finder);
}

cost price_if_chance(struct repeat repeat)
{
    return BITS(min_u64(repeat.bytes.end - repeat.bytes.start, TELLING_REPEAT));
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
        plan->suspects[1] = (repeat.bytes.start + OVERHANG) / SECTOR * SECTOR;
        plan->suspects[0] = plan->suspects[1] - min_u64(plan->suspects[1], size);
    } else if (repeat.is_guess) {
        plan->suspects[0] = repeat.bytes.start;
    }
    plan->price += cost_of_accident(plan_top(plan)->size) + cost_of_count(size);
    (void)plan_push(plan, layer);
}
