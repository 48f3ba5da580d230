#include "tests/support/draft.h"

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
    size_t middle = roll_between(dice, 2, capacity - 3);
    size_t some = roll_between(dice, 1, middle - 1);
    size_t last = capacity - 1;
    size_t index = roll_below(dice, 100000);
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
    size_t some = roll_between(dice, 2, capacity - 1);
    size_t dropped = roll_between(dice, 1, 40 * capacity);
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
        pile_put(&values, type == CY_BOOL ? little(roll_below(dice, 2), 1)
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

static void write_cydb(struct draft *draft, size_t variant, size_t records)
{
    struct dice *dice = draft->dice;
    bool is_writers = variant < WRITERS_STATES;
    int types[MOST_FIELDS];
    struct cy_layout layout = {types, roll_between(dice, 2, MOST_FIELDS), records < 6 ? 6 : records,
                               is_writers, 0};
    size_t capacity = layout.capacity;

    if (!is_writers) {
        layout.is_padded = one_in(dice, 3);
        layout.extra_bitmap = one_in(dice, 6) ? 2 : 0;
    }
    for (size_t i = 0; i < layout.field_count; i++)
        types[i] = (int)roll_between(dice, i ? CY_VOID : CY_S16, CY_F64);

    struct ring_state ring = is_writers ? writers_state(dice, variant, capacity)
                                        : specified_state(dice, variant - WRITERS_STATES, capacity);
    struct bytes header = cy_header(&layout, index_of(ring, capacity, is_writers));
    size_t slot_size = cy_slot_size(&layout);

    pile_put(&draft->file, header);
    mark_header(draft, header, !ring.min_position || ring.min_position + ring.count > capacity);
    for (size_t position = 0; position < capacity; position++)
        pile_put(&draft->file, (position + capacity - ring.min_position) % capacity < ring.count
                                   ? roll_slot(dice, &layout)
                                   : zeros(slot_size));
    for (size_t age = 0; age < ring.count; age++)
        mark_record(draft, header.size + (ring.min_position + age) % capacity * slot_size,
                    slot_size);
    layout.capacity = 3;
    draft->specimen.sibling =
        JOIN(cy_header(&layout, index_of((struct ring_state){0}, 3, true)), zeros(3 * slot_size));
    draft->specimen.header_size = header.size;
}

const struct generator cydb_generator = {"cydb", WRITERS_STATES + RING_STATES, write_cydb};
