/* Rebuilds the index from those of its values that survive, and from which slots are in use. */
#include <inttypes.h>
#include <stdio.h>

#include "repair/cydb/cydb.h"

enum {
    PER_AGREEING_VALUE = 4,
    /* Losing records is worse than disbelieving one more value. */
    STRANDS_RECORDS = -5,
    ENDS_IN_USE = 2,
    WRITERS_NUMBERING = 2,
    CLEAR_LEAD = 2,
    NO_SCORE = -100
};

/* Which slots hold a well-formed record. */
struct usage {
    uint32_t count;
    uint32_t first;
    uint32_t last;
    uint32_t hole_start; /* the longest stretch between two of them */
    uint32_t hole_end;
};

struct choice {
    struct open_table *open;
    struct usage usage;
    struct ring best;
    int best_score;
    int runner_up;
    unsigned best_agreeing;
};

static struct usage survey(struct open_table *open, uint32_t from)
{
    struct usage usage = {0};

    for (uint32_t position = from; position < open->table.capacity; position++) {
        if (cydb_state_of(open, position) != SLOT_SOUND)
            continue;
        if (usage.count++ == 0) {
            usage.first = position;
        } else if (position - usage.last - 1 > usage.hole_end - usage.hole_start) {
            usage.hole_start = usage.last + 1;
            usage.hole_end = position;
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

/* The values for a ring, which are the stored ones wherever those will do. */
static struct ring_index index_for(const struct ring *ring, const struct ring_index *stored)
{
    struct ring_index index = *stored;
    uint32_t *values = index.values;

    if (!ring->count) {
        for (size_t i = 0; i < RING_VALUES; i++)
            values[i] = cydb_is_none(values[i]) ? values[i] : none_mark(stored);
        return index;
    }
    values[MIN_INDEX] = ring->min_index;
    values[MIN_POSITION] = ring->min_position;
    values[MAX_INDEX] = ring->min_index + ring->count - 1;
    values[MAX_POSITION] = ring_position(ring, ring->count - 1);
    if (!ring_is_live(ring, 0))
        values[FIRST_INDEX] = cydb_is_none(values[FIRST_INDEX]) ? values[FIRST_INDEX] : CYDB_NONE;
    /* The writer leaves it at none only until the ring wraps. */
    else if (!cydb_is_none(values[FIRST_INDEX]) || !ring_may_lag(ring))
        values[FIRST_INDEX] = ring->min_index + ring_age(ring, 0);
    return index;
}

static bool strands_records(struct choice *choice, const struct ring *ring)
{
    const struct usage *usage = &choice->usage;

    if (!usage->count)
        return false;
    if (!ring_is_live(ring, usage->first) || !ring_is_live(ring, usage->last))
        return true;

    /* The unused slots are one stretch, so they lie outside those two, or between them. */
    uint32_t from = ring_position(ring, ring->count);
    uint64_t to = (uint64_t)from + ring->capacity - ring->count;

    if (from < usage->first || from > usage->last
        || (from >= usage->hole_start && to <= usage->hole_end))
        return false;
    for (; from < to; from++)
        if (cydb_state_of(choice->open, from) == SLOT_SOUND)
            return true;
    return false;
}

static int evidence_of_slots(struct choice *choice, const struct ring *ring)
{
    int score = strands_records(choice, ring) ? STRANDS_RECORDS : 0;

    if (!ring->count)
        return score + ENDS_IN_USE + WRITERS_NUMBERING;
    if (cydb_state_of(choice->open, ring_position(ring, ring->count - 1)) != SLOT_EMPTY)
        score += ENDS_IN_USE;
    if (ring->min_index % ring->capacity == ring->min_position)
        score += WRITERS_NUMBERING;
    return score;
}

static void enter(struct choice *choice, struct ring ring)
{
    const struct ring_index *stored = &choice->open->table.index;
    struct ring_index index = index_for(&ring, stored);
    unsigned agreeing = 0;

    if ((uint64_t)ring.min_index + ring.count > CYDB_NONE
        || (choice->best_score > NO_SCORE && memcmp(&ring, &choice->best, sizeof ring) == 0))
        return;
    for (size_t i = 0; i < RING_VALUES; i++)
        agreeing += index.values[i] == stored->values[i];
    /* Any one value agrees with some ring, so it alone is no evidence. */
    if (agreeing < 2 && ring.min_index != ring.min_position)
        return;

    int score =
        (agreeing < 2 ? 0 : (int)agreeing * PER_AGREEING_VALUE) + evidence_of_slots(choice, &ring);

    if (score > choice->best_score) {
        choice->runner_up = choice->best_score;
        choice->best = ring;
        choice->best_score = score;
        choice->best_agreeing = agreeing;
    } else if (score > choice->runner_up) {
        choice->runner_up = score;
    }
}

static uint64_t slots_from(uint64_t first, uint64_t last, uint32_t capacity)
{
    return (last + capacity - first) % capacity + 1;
}

static void enter_rings_from(struct choice *choice, uint32_t min_position)
{
    const uint32_t *stored = choice->open->table.index.values;
    const struct usage *usage = &choice->usage;
    uint32_t capacity = choice->open->table.capacity;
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
                              stored[FIRST_INDEX] - ring_age(&ring, 0), min_position};

        for (size_t j = 0; j < COUNT_OF(indices) && counts[i] && counts[i] <= capacity; j++) {
            ring.min_index = indices[j];
            enter(choice, ring);
        }
    }
}

static void enter_rings(struct choice *choice)
{
    const struct table *table = &choice->open->table;
    const uint32_t *stored = table->index.values;
    const struct usage *usage = &choice->usage;
    uint64_t capacity = table->capacity;
    uint64_t span = (uint32_t)(stored[MAX_INDEX] - stored[MIN_INDEX]) % capacity;
    /* The real writer leaves a wrapped ring full, so a hole in its table is only a gap. */
    bool is_split =
        !cydb_is_padded(table)
        && usage->hole_end - usage->hole_start > capacity - usage->last - 1 + usage->first;
    uint64_t positions[] = {
        is_split ? usage->hole_end : usage->first,
        0,
        stored[MIN_POSITION],
        (stored[MAX_POSITION] + capacity - span) % capacity,
        ((uint64_t)stored[MAX_POSITION] + 1) % capacity,
        (capacity - (uint32_t)(stored[FIRST_INDEX] - stored[MIN_INDEX]) % capacity) % capacity,
    };

    enter(choice, (struct ring){.capacity = table->capacity});
    for (size_t i = 0; i < COUNT_OF(positions); i++)
        enter_rings_from(choice, (uint32_t)positions[i]);
}

static void write_index(struct open_table *open, struct layer *layer, const struct ring *ring)
{
    struct ring_index index = index_for(ring, &open->table.index);

    /* An index of all -1 over records was wiped, and shows nothing of the file's habits. */
    if (ring->count && ring->min_position == 0 && index.values[FIRST_INDEX] == CYDB_SPECIFIED_NONE)
        index.values[FIRST_INDEX] = ring->min_index;
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++) {
        struct patch value = patch_number(index.values[i], 4);

        if (index.values[i] != open->table.index.values[i])
            layer_replace(layer, ring_value_at(i), 4, bytes_of(&value));
    }
}

void cydb_rebuild_index(struct open_table *open, struct layer *layer)
{
    struct choice choice = {open, survey(open, 0), .best_score = NO_SCORE, .runner_up = NO_SCORE};
    struct ring unused;
    struct fault fault;
    char records[64] = "no records";

    (void)ring_of(&open->table.index, open->table.capacity, &unused, &fault);
    enter_rings(&choice);

    struct fix fix = {.code = fault.code, .confidence = DBMEND_INFERRED, .offset = fault.offset};

    if (choice.best_agreeing < RING_VALUES - 1
        || choice.best_score - choice.runner_up < CLEAR_LEAD) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat = "their order, numbers and times may have been others";
    }
    if (choice.best.count)
        (void)snprintf(records, sizeof records, "records %" PRIu32 " to %" PRIu32,
                       choice.best.min_index, choice.best.min_index + choice.best.count - 1);
    layer_fix(layer, fix, "rebuilt the index from %u of its 5 values and the slots: %s",
              choice.best_agreeing, records);
    write_index(open, layer, &choice.best);
}

/* Noise can end in bytes that happen to make one well-formed slot. */
static bool is_end_of_noise(struct open_table *open, const struct usage *beyond)
{
    return beyond->count == 1 && beyond->first
           && cydb_state_of(open, beyond->first - 1) > SLOT_SOUND;
}

/* One changed bit in an unused slot makes a record of zeros. */
static bool is_lone_bitmap(struct open_table *open, const struct usage *beyond)
{
    const struct table *table = &open->table;

    return beyond->count == 1
           && all_zero(
               after(cydb_slot_at(&open->window, table, cydb_offset_of(table, beyond->last)),
                     table->bitmap_size));
}

void cydb_extend_index(struct open_table *open, struct layer *layer)
{
    const struct table *table = &open->table;
    struct usage beyond = survey(open, open->ring.count);
    struct ring ring = {table->capacity, beyond.last + 1, 0, 0};
    struct fix fix = {.code = CYDB_UNREACHED, .offset = cydb_offset_of(table, beyond.first)};

    if (is_end_of_noise(open, &beyond)) {
        fix.caveat = "it may instead have been a record that the index did not reach";
        fix.set_aside = table->record_size;
        layer_fix(layer, fix, "zeroed unused slot %" PRIu32 ", the end of a damaged stretch",
                  beyond.first);
        layer_zero(layer, fix.offset, table->record_size, table->record_size);
        return;
    }
    if (cydb_state_of(open, table->capacity - 1) != SLOT_EMPTY)
        fix.caveat = "the ring may have wrapped, so their order, numbers and times may be wrong";
    else if (beyond.first > open->ring.count && cydb_state_of(open, 0) == SLOT_EMPTY)
        fix.caveat = "slot 0 is unused, so their numbers and times may be wrong";
    else if (is_lone_bitmap(open, &beyond))
        fix.caveat = "its values are all zero, so it may only be damage to an unused slot";
    fix.confidence = fix.caveat ? DBMEND_GUESSED : DBMEND_INFERRED;
    layer_fix(layer, fix,
              "extended the index to record %" PRIu32 ", which brings back %" PRIu32 " record%s",
              beyond.last, beyond.count, beyond.count == 1 ? "" : "s");
    write_index(open, layer, &ring);
}
