#include "repair/cydb/rings.h"

#include "repair/cydb/loans.h"

/* The writer was stopped, which is what happens to most tables sooner or later. */
#define STOPPED_WRITER BITS(8)
/* A value of the index that still is as in a new table. */
#define UNWRITTEN_VALUE BITS(24)

/* Records that the index does not cover. Losing them is worse than disbelieving one more value. */
#define STRANDED BITS(40)
#define ONE_MORE_STRANDED BITS(16)
/* One of them, with no value but 0, is also what a changed bit in an unused slot looks like. */
#define STRANDED_BITMAP BITS(14)
/* Records that another copy has under other indices: dearer than a whole new index. */
#define RENUMBERED BITS(256)
/* What the real writer's tables are not like. */
#define ENDS_IN_NULLS BITS(12)
#define WRAPS_OVER_NULLS BITS(12)

enum {
    /* So many outweigh any index. */
    MOST_STRANDED = 16
};

/* Which slots hold a record that no damage is near. */
struct usage {
    uint32_t count;
    uint32_t first;
    uint32_t last;
    uint32_t hole_start; /* the longest stretch between two of them */
    uint32_t hole_end;
    uint32_t leap_at; /* where the values leap most */
    double leap;
};

struct ring_search {
    struct open_table *open;
    struct usage usage;
    struct ring_choice *choice;
    bool has_anchors;
    struct anchors anchors;
};

/* A lone slot next to a lost one may be the end of noise. */
static bool is_trusted_record(struct open_table *open, uint32_t position)
{
    bool is_last = position + 1 == open->table.capacity;

    return cydb_state_of(open, position) == SLOT_SOUND
           && (!position || cydb_state_of(open, position - 1) == SLOT_SOUND
               || (!is_last && cydb_state_of(open, position + 1) == SLOT_SOUND)
               || cydb_trust_of(open, position) < DBMEND_DOUBTFUL
               || (cydb_trust_of(open, position - 1) != DBMEND_LOST
                   && cydb_trust_of(open, position + 1) != DBMEND_LOST));
}

static struct usage survey(struct open_table *open, const struct drift *drift, bool trusts_all)
{
    struct usage usage = {0};

    for (uint32_t position = 0; position < open->table.capacity; position++) {
        if (trusts_all ? cydb_state_of(open, position) != SLOT_SOUND
                       : !is_trusted_record(open, position))
            continue;
        if (usage.count++ == 0) {
            usage.first = position;
        } else if (position - usage.last - 1 > usage.hole_end - usage.hole_start) {
            usage.hole_start = usage.last + 1;
            usage.hole_end = position;
        } else if (position == usage.last + 1) {
            uint64_t at = cydb_offset_of(&open->table, position);
            double leap = drift_leap(drift, cydb_pair_at(&open->window, &open->table, at, true));

            usage.leap_at = leap > usage.leap ? position : usage.leap_at;
            usage.leap = leap > usage.leap ? leap : usage.leap;
        }
        usage.last = position;
    }
    return usage;
}

/* The real reader aborts on -1, so that is written only where the file plainly uses it. */
static uint32_t none_mark(const struct ring_index *stored)
{
    unsigned specified = 0;

    for (size_t i = 0; i < RING_VALUES; i++)
        specified += stored->values[i] == CYDB_SPECIFIED_NONE;
    return specified > RING_VALUES / 2 ? CYDB_SPECIFIED_NONE : CYDB_NONE;
}

static bool is_near_none(uint32_t value)
{
    struct patch found = patch_number(value, 4);
    struct patch none = patch_number(CYDB_NONE, 4);

    return differences(bytes_of(&found), bytes_of(&none)) == 1;
}

struct ring_index cydb_index_for(const struct ring *ring, const struct ring_index *stored)
{
    struct ring_index index = *stored;
    uint32_t *values = index.values;

    if (!ring->count) {
        for (size_t i = 0; i < RING_VALUES; i++)
            values[i] = cydb_is_none(values[i]) ? values[i] : none_mark(stored);
        return ring_mixes_none_marks(&index) ? EMPTY_RING_INDEX : index;
    }
    values[MIN_INDEX] = ring->min_index;
    values[MIN_POSITION] = ring->min_position;
    values[MAX_INDEX] = ring->min_index + ring->count - 1;
    values[MAX_POSITION] = ring_position(ring, ring->count - 1);
    if (!ring_is_live(ring, 0))
        values[FIRST_INDEX] = cydb_is_none(values[FIRST_INDEX]) ? values[FIRST_INDEX] : CYDB_NONE;
    /* The writer leaves it at none only until the ring wraps. */
    else if (!ring_is_filling(ring))
        values[FIRST_INDEX] = ring->min_index + ring_age(ring, 0);
    else if (!cydb_is_none(values[FIRST_INDEX]))
        values[FIRST_INDEX] = is_near_none(values[FIRST_INDEX]) ? CYDB_NONE : 0;
    return index;
}

static uint32_t count_stranded(const struct ring_search *search, const struct ring *ring)
{
    const struct usage *usage = &search->usage;
    uint32_t count = 0;

    for (uint64_t position = usage->first; position <= usage->last && count < MOST_STRANDED;) {
        if (usage->hole_start <= position && position < usage->hole_end)
            position = usage->hole_end;
        else if (ring_is_live(ring, (uint32_t)position))
            position += ring_run(ring, (uint32_t)position);
        else
            count += is_trusted_record(search->open, (uint32_t)position++);
    }
    return count;
}

static cost price_of_stranding(struct ring_search *search, const struct ring *ring)
{
    const struct usage *usage = &search->usage;
    struct open_table *open = search->open;
    /* The unused slots are one stretch, so they lie outside the first and last, or between them. */
    uint32_t from = ring_position(ring, ring->count);
    uint64_t to = (uint64_t)from + ring->capacity - ring->count;
    bool has_both_ends = ring_is_live(ring, usage->first) && ring_is_live(ring, usage->last);

    if (!usage->count || from == to
        || (has_both_ends
            && (from < usage->first || from > usage->last
                || (from >= usage->hole_start && to <= usage->hole_end))))
        return 0;

    uint32_t count = count_stranded(search, ring);
    struct bytes last = cydb_slot_at(open, cydb_offset_of(&open->table, usage->last));

    if (has_both_ends && !count)
        return 0;
    if (count <= 1 && !ring_is_live(ring, usage->last)
        && all_zero(after(last, open->table.bitmap_size)))
        return STRANDED_BITMAP;
    return STRANDED + ONE_MORE_STRANDED * (cost)(count - (count > 0));
}

static cost price_of_slots(struct ring_search *search, const struct ring *ring)
{
    cost price = price_of_stranding(search, ring);

    if (!ring->count)
        return price;

    uint32_t newest = ring_position(ring, ring->count - 1);

    if (cydb_state_of(search->open, newest) == SLOT_EMPTY)
        price += ENDS_IN_NULLS;
    if (newest < ring->min_position
        && cydb_state_of(search->open, ring->capacity - 1) == SLOT_EMPTY)
        price += WRAPS_OVER_NULLS;
    price += cydb_price_of_numbering(ring);
    if (ring->count == ring->capacity && search->usage.leap > 0
        && search->usage.leap_at != ring->min_position)
        price += UNEXPLAINED_BREAK + cost_of_choice(ring->capacity);
    return price;
}

static cost price_of_changes(const struct ring_index *stored, const struct ring_index *right)
{
    uint8_t bytes[2][CYDB_INDEX_SIZE] = {{0}};
    cost price = 0;

    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++) {
        bool is_unwritten = stored->values[i] == CYDB_NONE && right->values[i] != CYDB_NONE;

        price += is_unwritten ? UNWRITTEN_VALUE : 0;
        store_uint(&bytes[0][ring_value_at(i) - CYDB_FIRST_INDEX_AT], 4,
                   (is_unwritten ? right : stored)->values[i]);
        store_uint(&bytes[1][ring_value_at(i) - CYDB_FIRST_INDEX_AT], 4, right->values[i]);
    }
    return price
           + cost_of_changes((struct bytes){bytes[0], CYDB_INDEX_SIZE},
                             (struct bytes){bytes[1], CYDB_INDEX_SIZE}, HEADER_ACCIDENT);
}

/* The writer stores the values one by one, so the first may be this ring's and the rest those from
 * before its last append. While it fills the ring, it may also be several appends behind. */
static cost price_of_stop(struct open_table *open, const struct ring *ring)
{
    const struct ring_index *stored = &open->table.index;
    struct ring before = *ring;
    size_t written = 0;

    if (!ring->count || ring->min_index % ring->capacity != ring->min_position
        || cydb_state_of(open, ring_position(ring, ring->count - 1)) == SLOT_EMPTY)
        return IMPOSSIBLE;
    if (open->has_ring && ring_is_filling(&open->ring) && ring_is_filling(ring)
        && ring->count > open->ring.count)
        return STOPPED_WRITER + cost_of_choice(ring->count - open->ring.count);
    if (ring_is_filling(ring))
        before.count--;
    else if (ring->count == ring->capacity)
        before = (struct ring){ring->capacity, ring->count, ring->min_index - 1,
                               (ring->min_index - 1) % ring->capacity};
    else
        return IMPOSSIBLE;

    struct ring_index newer = cydb_index_for(ring, stored);
    struct ring_index older = cydb_index_for(&before, stored);

    while (written < RING_VALUES && stored->values[written] == newer.values[written])
        written++;
    for (size_t i = written; i < RING_VALUES; i++)
        if (stored->values[i] != older.values[i])
            return IMPOSSIBLE;
    return written && written < RING_VALUES ? STOPPED_WRITER : IMPOSSIBLE;
}

static bool holds_anchor(const struct ring *ring, struct anchor anchor)
{
    return ring_is_live(ring, anchor.position)
           && ring->min_index + ring_age(ring, anchor.position) == anchor.index;
}

static bool fits_anchors(const struct ring_search *search, const struct ring *ring)
{
    return search->has_anchors && holds_anchor(ring, search->anchors.oldest)
           && holds_anchor(ring, search->anchors.newest);
}

/* An index that is mostly whole may number the copy's records otherwise, but not leave them out. */
static bool defies_anchors(const struct ring_search *search, const struct ring_story *story)
{
    return search->has_anchors && !fits_anchors(search, &story->ring)
           && (story->agreeing <= RING_VALUES / 2
               || !ring_is_live(&story->ring, search->anchors.oldest.position));
}

static void enter(struct ring_search *search, struct ring ring)
{
    const struct ring_index *stored = &search->open->table.index;
    struct ring_index index = cydb_index_for(&ring, stored);
    struct ring_index nearest = index;

    /* Any first index outside the ring would do, though none is what is written. */
    if (ring_misleads(&ring, stored->values[FIRST_INDEX]))
        nearest.values[FIRST_INDEX] = ring.min_index;

    struct ring_story story = {ring, price_of_changes(stored, &nearest), false, 0};
    cost stopped = price_of_stop(search->open, &ring);

    if ((uint64_t)ring.min_index + ring.count > CYDB_NONE
        || memcmp(&ring, &search->choice->best.ring, sizeof ring) == 0)
        return;
    for (size_t i = 0; i < RING_VALUES; i++)
        story.agreeing += index.values[i] == stored->values[i];
    /* Any one value agrees with some ring, so it alone is no evidence. */
    if (story.agreeing < 2 && ring.min_index != ring.min_position && stopped == IMPOSSIBLE
        && !fits_anchors(search, &ring))
        return;
    story.is_append = stopped < story.price;
    story.price = cheaper(story.price, stopped) + price_of_slots(search, &ring)
                  + cost_of_choice((uint64_t)ring.min_index + 1);
    if (defies_anchors(search, &story))
        story.price += RENUMBERED;
    if (story.price < search->choice->best.price) {
        search->choice->runner_up = search->choice->best;
        search->choice->best = story;
    } else if (story.price < search->choice->runner_up.price) {
        search->choice->runner_up = story;
    }
}

static uint64_t slots_from(uint64_t first, uint64_t last, uint32_t capacity)
{
    return (last + capacity - first) % capacity + 1;
}

static void enter_rings_from(struct ring_search *search, uint32_t min_position)
{
    const uint32_t *stored = search->open->table.index.values;
    const struct usage *usage = &search->usage;
    uint32_t capacity = search->open->table.capacity;
    uint64_t counts[] = {
        (uint64_t)stored[MAX_INDEX] - stored[MIN_INDEX] + 1,
        stored[MAX_POSITION] < capacity ? slots_from(min_position, stored[MAX_POSITION], capacity)
                                        : 0,
        usage->count ? slots_from(min_position, usage->last, capacity) : 0,
        usage->hole_start ? slots_from(min_position, usage->hole_start - 1, capacity) : 0,
        capacity,
    };

    for (size_t i = 0; i < COUNT_OF(counts) && min_position < capacity; i++) {
        struct ring ring = {capacity, (uint32_t)counts[i], 0, min_position};
        uint32_t indices[] = {stored[MIN_INDEX], stored[MAX_INDEX] - ring.count + 1,
                              stored[FIRST_INDEX] - ring_age(&ring, 0), min_position,
                              search->has_anchors
                                  ? search->anchors.oldest.index
                                        - ring_age(&ring, search->anchors.oldest.position)
                                  : min_position};

        for (size_t j = 0; j < COUNT_OF(indices) && counts[i] && counts[i] <= capacity; j++) {
            ring.min_index = indices[j];
            enter(search, ring);
        }
    }
}

static void enter_rings(struct ring_search *search)
{
    const struct table *table = &search->open->table;
    const uint32_t *stored = table->index.values;
    const struct usage *usage = &search->usage;
    uint64_t capacity = table->capacity;
    uint64_t span = (uint32_t)(stored[MAX_INDEX] - stored[MIN_INDEX]) % capacity;
    /* The real writer leaves a wrapped ring full, so a hole in its table is only a gap. */
    bool is_split =
        !cydb_is_padded(table)
        && usage->hole_end - usage->hole_start > capacity - usage->last - 1 + usage->first;
    uint64_t positions[] = {
        is_split ? usage->hole_end : usage->first,
        0,
        usage->leap_at,
        search->anchors.oldest.position,
        stored[MIN_POSITION],
        ((uint64_t)stored[MIN_POSITION] + 1) % capacity,
        (stored[MAX_POSITION] + capacity - span) % capacity,
        ((uint64_t)stored[MAX_POSITION] + 1) % capacity,
        (capacity - (uint32_t)(stored[FIRST_INDEX] - stored[MIN_INDEX]) % capacity) % capacity,
    };

    enter(search, (struct ring){.capacity = table->capacity});
    for (size_t i = 0; i < COUNT_OF(positions); i++)
        enter_rings_from(search, (uint32_t)positions[i]);
}

struct ring_choice cydb_choose_ring(struct open_table *open, const struct drift *drift)
{
    struct ring_choice choice = {{.price = IMPOSSIBLE}, {.price = IMPOSSIBLE}};
    struct ring_search search = {open, survey(open, drift, false), .choice = &choice};

    search.has_anchors = cydb_find_anchors(open, &search.anchors);
    if (!search.usage.count)
        search.usage = survey(open, drift, true);
    enter_rings(&search);
    return choice;
}
