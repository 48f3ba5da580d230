#include "tests/support/draft.h"
#include "tests/support/readings.h"

enum {
    RING_STATES = 12,
    /* The real writer's tables are empty, partly full, full, or wrapped. */
    WRITERS_STATES = 4,
    MOST_FIELDS = 11
};

struct ring_state {
    size_t min_position;
    size_t count;
    size_t min_index;
};

static struct ring_state specified_state(struct dice *dice, size_t which, size_t capacity)
{
    size_t middle = between(dice, 2, capacity - 3);
    size_t some = between(dice, 1, middle - 1);
    size_t last = capacity - 1;
    size_t index = below(dice, 100000);
    struct ring_state states[RING_STATES] = {
        {0, 0, 0},
        {0, 1, 0},
        {middle, 1, index},
        {last, 1, index},
        {0, middle, 0},
        {0, capacity, 0},
        {some, middle - some + 1, index},
        {middle, capacity - middle, index},
        {middle, capacity - middle + some, index},
        {last, 1 + some, index},
        {middle, capacity, index},
        {last, capacity, index},
    };

    return states[which];
}

static struct ring_state writers_state(struct dice *dice, size_t which, size_t capacity)
{
    size_t some = between(dice, 2, capacity - 1);
    size_t dropped = between(dice, 1, 40 * capacity);
    struct ring_state states[WRITERS_STATES] = {
        {0, 0, 0}, {0, some, 0}, {0, capacity, 0}, {dropped % capacity, capacity, dropped}};

    return states[which];
}

static struct cy_index index_of(struct ring_state ring, size_t capacity, bool is_writers)
{
    uint32_t none = is_writers ? REAL_NONE : SPECIFIED_NONE;
    size_t age_of_first = (capacity - ring.min_position) % capacity;
    bool has_first = age_of_first < ring.count && (!is_writers || ring.min_index);

    if (!ring.count)
        return (struct cy_index){none, none, none, none, none};
    return (struct cy_index){has_first ? (uint32_t)(ring.min_index + age_of_first) : none,
                             (uint32_t)ring.min_index, (uint32_t)ring.min_position,
                             (uint32_t)(ring.min_index + ring.count - 1),
                             (uint32_t)((ring.min_position + ring.count - 1) % capacity)};
}

/* The first field always has a value, so that no record is a gap. */
static struct bytes roll_slot(struct dice *dice, const struct cy_layout *layout)
{
    struct pile values = {0};
    uint64_t bitmap = 0;

    for (size_t i = 0; i < layout->field_count; i++) {
        int type = layout->types[i];

        if (i && one_in(dice, 10)) {
            pile_put(&values, zeros(cy_type_size(type)));
            continue;
        }
        bitmap |= UINT64_C(1) << i;
        pile_put(&values, type == CY_BOOL ? little(below(dice, 2), 1)
                                          : roll_number(dice, cy_type_size(type)));
    }
    return overwritten(zeros(cy_slot_size(layout)), 0,
                       JOIN(little(bitmap, cy_bitmap_size(layout)), pile_bytes(&values)));
}

static void mark_header(struct draft *draft, struct bytes header, bool has_first_slot)
{
    mark_structure(draft, 0, 6);
    mark_structure(draft, 8, 4);
    mark_structure(draft, 16, 6);
    mark_structure(draft, 40, 12);
    mark_structure(draft, 60, 4);
    mark_structure(draft, 68, 4);
    /* Without a first index, a wrong min index looks like a wrong max index. */
    if (has_first_slot) {
        mark_structure(draft, 56, 4);
        mark_structure(draft, 64, 4);
    }
    /* Nothing pins down which of the types of one size a field has. */
    for (size_t at = 80; at < header.size; at += 9U + header.data[at + 8]) {
        mark_structure(draft, at + 1, 5);
        mark_structure(draft, at + 8, 1);
    }
}

/* Writes a table of zeros, and returns where its slots are. */
static uint8_t *put_table(struct draft *draft, struct cy_layout layout, struct ring_state ring,
                          bool is_writers)
{
    size_t capacity = layout.capacity;
    size_t slot_size = cy_slot_size(&layout);
    struct cy_index index = index_of(ring, capacity, is_writers);
    struct bytes header = cy_header(&layout, index);

    pile_put(&draft->file, header);
    pile_put(&draft->file, zeros(capacity * slot_size));
    mark_header(draft, header, !ring.min_position || ring.min_position + ring.count > capacity);
    for (size_t age = 0; age < ring.count; age++)
        mark_record(draft, header.size + (ring.min_position + age) % capacity * slot_size,
                    slot_size);
    draft->specimen.header_size = header.size;
    draft->specimen.layout = layout;
    draft->specimen.index = index;
    layout.capacity = 3;
    draft->specimen.sibling =
        JOIN(cy_header(&layout, index_of((struct ring_state){0}, 3, true)), zeros(3 * slot_size));
    return (uint8_t *)draft->file.data + header.size;
}

static void write_cydb(struct draft *draft, size_t variant, size_t records)
{
    struct dice *dice = draft->dice;
    bool is_writers = variant < WRITERS_STATES;
    int *types = scrap(MOST_FIELDS * sizeof *types);
    struct cy_layout layout = {types, between(dice, 2, MOST_FIELDS), records < 6 ? 6 : records,
                               is_writers, 0};
    size_t capacity = layout.capacity;

    if (!is_writers) {
        layout.is_padded = one_in(dice, 3);
        layout.extra_bitmap = one_in(dice, 6) ? 2 : 0;
    }
    for (size_t i = 0; i < layout.field_count; i++)
        types[i] = (int)between(dice, i ? CY_VOID : CY_S16, CY_F64);

    struct ring_state ring = is_writers ? writers_state(dice, variant, capacity)
                                        : specified_state(dice, variant - WRITERS_STATES, capacity);
    uint8_t *slots = put_table(draft, layout, ring, is_writers);

    for (size_t age = 0; age < ring.count; age++) {
        struct bytes slot = roll_slot(dice, &layout);

        memcpy(slots + (ring.min_position + age) % capacity * slot.size, slot.data, slot.size);
    }
}

static struct ring_state lifelike_state(struct dice *dice, size_t capacity)
{
    if (one_in(dice, 2))
        return (struct ring_state){0, between(dice, capacity / 2, capacity - 1), 0};

    size_t laps = below(dice, 4);
    /* The append at position 0 is the one that changes the first index. */
    size_t position = one_in(dice, 8) ? 1 : between(dice, 1, capacity - 1);

    return (struct ring_state){position, capacity, laps * capacity + position};
}

static void write_lifelike_cydb(struct draft *draft, size_t records)
{
    struct dice *dice = draft->dice;
    size_t capacity = records < 16 ? 16 : records;
    struct readings readings = start_readings(capacity, dice);
    struct ring_state ring = lifelike_state(dice, capacity);
    uint8_t *slots = put_table(draft, readings.layout, ring, true);
    size_t slot_size = cy_slot_size(&readings.layout);
    /* One writer in four was down for a while, and skipped some indices. */
    size_t gap_start = between(dice, 1, ring.count - 5);
    size_t gap_end = gap_start + (one_in(dice, 4) ? between(dice, 1, 3) : 0);

    for (size_t age = 0; age < ring.count; age++) {
        uint8_t *slot = slots + (ring.min_position + age) % capacity * slot_size;

        next_reading(&readings, dice, slot);
        if (gap_start <= age && age < gap_end)
            memset(slot, 0, slot_size);
    }
    draft->specimen.has_counter = readings.has_counter;
}

const struct generator cydb_generator = {"cydb", "a.cydb", WRITERS_STATES + RING_STATES, write_cydb,
                                         write_lifelike_cydb};
