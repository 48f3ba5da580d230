#include "repair/encoding/duplicates.h"

#include "core/posix_2024.h"
#include "repair/encoding/matches.h"

/* That the record which runs over the edge of a block from elsewhere is sound all the same. */
#define UNSEEN_EDGE BITS(24)

enum {
    SHORTEST_REPEAT = 12,
    /* Repeats up to this long are looked for one length at a time. */
    SHORT_REPEAT = LONGEST_NEEDLE,
    /* A shorter one may be no more than two records that are nearly equal. */
    TELLING_REPEAT = 64,
    SHORTEST_NEEDLE = 16,
    SHORTEST_MATCH = 192,
    SHORTEST_PART = 24,
    /* A seam lies between two broken records. A wider gap holds noise. */
    WIDEST_SEAM = 2048,
    LONGEST_SEARCHED = 8192,
    LEAST_REACH = 256 << 10,
    /* How far chance may carry a match past the edge of a sector. */
    OVERHANG = 64,
    PROBES = 64
};

struct finder {
    dbmend_plan *plan;
    uint64_t size;
    uint64_t reach;
    const struct seams *seams;
    struct duplicates *duplicates;
};

static struct haystack haystack_of(const struct finder *finder)
{
    return (struct haystack){finder->plan, finder->reach};
}

static struct match long_match(const struct finder *finder, uint64_t at)
{
    return only_match(haystack_of(finder), (struct stretch){at, at + NEEDLE}, SHORTEST_MATCH);
}

static bool is_there_twice(const struct finder *finder, struct stretch bytes, uint64_t *other)
{
    uint64_t found[2] = {0};
    size_t count = find_occurrences(haystack_of(finder), bytes, found, COUNT_OF(found));

    *other = found[0];
    return count == 1;
}

/* Sectors that were written over their neighbours look like a repeat too. */
static bool is_like_sectors(uint64_t start, uint64_t size)
{
    return size % SECTOR == 0 && (start + OVERHANG) % SECTOR <= OVERHANG;
}

static bool has_seam_within(const struct finder *finder, uint64_t at, uint64_t distance)
{
    for (size_t i = 0; i < min_u64(finder->seams->count, MOST_SEAMS); i++)
        if (at + distance >= finder->seams->first[i].start
            && at <= finder->seams->first[i].end + distance)
            return true;
    return false;
}

static bool has_seam_at(const struct finder *finder, uint64_t at)
{
    return has_seam_within(finder, at, NEEDLE);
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

static bool may_be_too_long(const struct finder *finder, uint64_t size)
{
    const struct seams *seams = finder->seams;

    return max_u64(seams->surplus[0], seams->surplus[1]) > size / 2 || seams->has_wrong_size;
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

/* Zeros are equal by nature, and so are bytes that follow one another as they did before. */
static uint64_t novel_bytes(dbmend_plan *plan, struct stretch stretch)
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

static void add_repeat(const struct finder *finder, struct repeat repeat)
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
    repeat.if_chance = BITS(novel_bytes(finder->plan, repeat.bytes));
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

/* A repeat has one seam, in the middle. Sectors from next door have one at their far end too, or
 * have taken the header; but that seam may also be another accident's. Returns what it costs that
 * one copy is such a block, or IMPOSSIBLE. */
static cost add_copy_as_block(const struct finder *finder, uint64_t start, uint64_t size,
                              uint64_t overhang)
{
    bool is_first_foreign = start ? has_seam_at(finder, start) : plan_check(finder->plan)->headless;
    uint64_t first = is_first_foreign ? start : start + size;
    uint64_t far_end = is_first_foreign ? start : start + 2 * size;

    if (size % SECTOR || is_first_foreign == has_seam_at(finder, start + 2 * size))
        return IMPOSSIBLE;
    add_block(finder, (struct stretch){first + overhang, first + size});
    return (!far_end || has_seam_within(finder, far_end, overhang) ? 0 : UNSEEN_EDGE)
           /* A block leaves a surplus to some other accident. */
           + (finder->seams->surplus[0] >= size
                  ? cost_of_accident(finder->size) + cost_of_slip(size)
                  : 0);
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

/* Adds the repeat if the match runs up to its own copy, and what it repeats is nowhere else. */
static bool add_exact_repeat(const struct finder *finder, struct match match)
{
    uint64_t start = min_u64(match.here, match.there);
    uint64_t size = distance_of(match);

    if (!size || match.size < size || match.size >= 2 * size
        || !is_damaged(finder, (struct stretch){start, start + 2 * size}))
        return false;

    /* Where chance has lengthened the match, the seam may lie anywhere in what it added. */
    uint64_t overhang = match.size - size;

    if (size <= SHORT_REPEAT
        && !is_telling_in_seam(finder, (struct stretch){start, start + 2 * size})
        && !is_there_twice(finder, (struct stretch){start + overhang, start + size},
                           &(uint64_t){0}))
        return false;
    add_repeat(finder, (struct repeat){{start + size, start + 2 * size},
                                       .as_block = add_copy_as_block(finder, start, size, overhang),
                                       .is_exact = true});
    return true;
}

/* Other damage in one of its copies parts a repeat into two matches. Removing it at the one keeps
 * the second copy of the bytes between them, and at the other the first. */
static void add_broken_repeat(const struct finder *finder, struct match front, struct match back)
{
    uint64_t starts[] = {min_u64(front.here, front.there),
                         min_u64(back.here, back.there) + back.size};
    uint64_t sizes[] = {distance_of(front), distance_of(back)};

    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (sizes[i])
            add_repeat(finder,
                       (struct repeat){{starts[i], starts[i] + sizes[i]}, .as_block = IMPOSSIBLE});
}

static struct match short_match(const struct finder *finder, uint64_t at, uint64_t reach)
{
    return only_match((struct haystack){finder->plan, reach},
                      (struct stretch){at, at + SHORTEST_NEEDLE}, SHORTEST_PART);
}

/* Short matches may be chance, unless they make up most of the repeat that starts at `start`, and
 * both the repeat and the damage in it have left their traces. */
static bool add_up_to_repeat(const struct finder *finder, uint64_t start, struct match front,
                             struct match back)
{
    uint64_t size = max_u64(distance_of(front), distance_of(back));

    return size >= TELLING_REPEAT && front.size + back.size >= size - size / 4
           && (seams_in(finder, (struct stretch){start, start + 2 * size}) > 1
               || may_be_too_long(finder, size));
}

static void find_broken_repeat(const struct finder *finder, struct stretch seam)
{
    struct match front = short_match(finder, seam.end, LONGEST_SEARCHED);
    struct match back = short_match(finder, seam.start - SHORTEST_NEEDLE, LONGEST_SEARCHED);

    if (front.there < front.here && back.there > back.here
        && add_up_to_repeat(finder, front.there, front, back))
        add_broken_repeat(finder, front, back);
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
        add_broken_repeat(finder, (struct match){0, size, 0}, back);
}

static void find_short_repeats(const struct finder *finder, uint64_t at)
{
    uint64_t from = at - min_u64(at, (uint64_t)2 * SHORT_REPEAT);
    size_t size = (size_t)min_u64((uint64_t)4 * SHORT_REPEAT, finder->size - from);
    uint8_t near[4 * SHORT_REPEAT];
    size_t middle = (size_t)min_u64(at - from, size - 1);
    const uint8_t *twin = near + middle - min_u64(middle, SHORT_REPEAT);
    const uint8_t *last = near + min_u64(size, middle + SHORT_REPEAT + 1);

    plan_read(finder->plan, from, near, size);
    for (; size && (twin = memchr(twin, near[middle], (size_t)(last - twin))) != NULL; twin++) {
        size_t first = (size_t)min_u64(middle, (size_t)(twin - near));
        size_t length = (size_t)max_u64(middle, (size_t)(twin - near)) - first;
        size_t end = first;

        if (length < SHORTEST_REPEAT)
            continue;
        while (end + length < size && near[end] == near[end + length])
            end++;
        while (first && near[first - 1] == near[first - 1 + length])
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

static unsigned seams_at_edges(const struct finder *finder, uint64_t start, uint64_t size)
{
    return (unsigned)has_seam_at(finder, start) + has_seam_at(finder, start + size);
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

    unsigned edges = seams_at_edges(finder, match.here, match.size);

    /* Sectors lie whole sectors apart, unless a slip has left another seam. */
    if (match.size < SECTOR || !edges || edges < seams_at_edges(finder, match.there, match.size)
        || (distance_of(match) % SECTOR && finder->seams->places <= edges))
        return;
    if (end == finder->size)
        block.end = end;
    /* A slip in front of it has moved it off the sectors, but has not changed its size, which is
     * whole sectors unless the file ends there. */
    if (block.start - match.here > OVERHANG || end - block.end > OVERHANG) {
        uint64_t overhang = end == finder->size ? 0 : match.size % SECTOR;

        if (overhang > OVERHANG || finder->seams->first[0].end + NEEDLE >= match.here)
            return;
        block = (struct stretch){match.here + overhang, end - overhang};
    }
    add_block(finder, block);
}

/* The file's last sector is seldom full, so it may be too short to match in the usual way. */
static void examine_last_sector(const struct finder *finder)
{
    uint64_t start = finder->size / SECTOR * SECTOR;
    struct stretch last = {start, finder->size};
    uint64_t other;

    if (start && size_of(last) >= SHORTEST_NEEDLE
        && (has_seam_at(finder, start) || has_seam_at(finder, finder->size))
        && is_there_twice(finder, last, &other) && other % SECTOR == 0)
        add_block(finder, last);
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
        add_broken_repeat(finder, behind, before);
    else
        find_broken_repeat(finder, seam);
    if (!before.size != !behind.size)
        add_if_sectors(finder, before.size ? before : behind);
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

        struct match match = match_between(finder->plan, at, at + surplus);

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
        if (add_exact_repeat(&finder, long_match(&finder, at)))
            return;
}

void find_duplicates(dbmend_plan *plan, const struct seams *seams, struct duplicates *duplicates)
{
    uint64_t size = plan_top(plan)->size;
    /* All seams together get a few passes over the file. */
    struct finder finder = {plan, size, max_u64(LEAST_REACH, 4 * size / (seams->count + 2)), seams,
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
        if (size_of(seam) > TELLING_REPEAT)
            find_short_repeats(&finder, seam.end);
        examine_seam(&finder, seam);
    }
    examine_last_sector(&finder);
    for (size_t i = 0; i < COUNT_OF(seams->surplus) && !duplicates->repeat_count; i++)
        if (seams->surplus[i] >= SHORTEST_REPEAT && (!i || seams->surplus[1] != seams->surplus[0]))
            find_surplus(&finder, seams->surplus[i]);
    if (seams->has_wrong_size && !duplicates->repeat_count)
        probe_for_repeats(finder);
    if (seams->count || may_be_too_long(&finder, TELLING_REPEAT))
        find_restart(&finder);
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
    plan->price += cost_of_accident(plan_top(plan)->size) + cost_of_slip(size);
    (void)plan_push(plan, layer);
}
