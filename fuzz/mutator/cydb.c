#include "core/cydb/table.h"
#include "fuzz/mutator/invent.h"
#include "fuzz/mutator/shaper.h"

enum {
    MOST_FIELDS = 10
};

/* The table is to be freed either way. */
static bool read_table(struct bytes file, struct table *table)
{
    struct fault fault;

    *table = (struct table){0};
    return file.size >= CYDB_FIXED_HEADER && cydb_read_table(file, table, &fault) == TABLE_SOUND;
}

static void invent_slot(struct draft *file, size_t at, const struct table *table, struct dice *dice)
{
    uint8_t *slot = draft_open(file, at, table->record_size, table->record_size);

    for (size_t i = 0; slot && i < table->field_count; i++) {
        const struct field *field = &table->fields[i];
        struct draft value = {.data = slot + table->bitmap_size + field->offset,
                              .capacity = field->type->size};

        if (!field->type->size || one_in(dice, 8))
            continue;
        slot[i / 8] |= (uint8_t)(1U << i % 8);
        invent_value(&value, dice, field->type);
    }
}

/* The specification's states differ in whether the ring is empty or full, and touches an end. */
static uint32_t invent_extent(struct dice *dice, uint32_t most)
{
    uint32_t edges[] = {0, (uint32_t)min_u64(1, most), most};

    return one_in(dice, 2) ? PICK(dice, edges) : (uint32_t)between(dice, 0, most);
}

static struct ring invent_ring(struct dice *dice, uint32_t capacity, uint32_t count)
{
    struct ring ring = {.capacity = capacity, .count = count};

    if (one_in(dice, 3))
        return ring;
    ring.min_position = invent_extent(dice, capacity - 1);
    ring.min_index = ring.min_position + capacity * (uint32_t)below(dice, 5);
    if (dice->wild && one_in(dice, 3))
        ring.min_index = (uint32_t)min_u64(edge_number(dice, 4), CYDB_NONE - count);
    return ring;
}

static void write_index(struct draft *file, const struct ring *ring, struct dice *dice)
{
    uint32_t none = one_in(dice, 3) ? CYDB_SPECIFIED_NONE : CYDB_NONE;
    bool has_first = ring_is_live(ring, 0) && (ring->min_index || one_in(dice, 2));
    uint32_t values[RING_VALUES] = {
        has_first ? ring->min_index + ring_age(ring, 0) : none, ring->min_index, ring->min_position,
        ring->min_index + ring->count - 1, ring_position(ring, ring->count - 1)};

    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        draft_set(file, ring_value_at(i), 4, ring->count ? values[i] : none);
}

/* Live slots keep what they hold, unless that is nothing. */
static void lay_ring(struct draft *file, const struct table *table, const struct ring *ring,
                     struct dice *dice)
{
    uint64_t size = table->header_size + (uint64_t)ring->capacity * table->record_size;

    if (size > file->capacity) {
        file->spoilt = true;
        return;
    }
    file->size = (size_t)min_u64(file->size, size);
    draft_open(file, file->size, 0, (size_t)size - file->size);
    draft_set(file, CYDB_CAPACITY_AT, 4, ring->capacity);
    write_index(file, ring, dice);
    for (uint32_t position = 0; position < ring->capacity; position++) {
        size_t at = table->header_size + (size_t)position * table->record_size;

        if (!ring_is_live(ring, position))
            memset(file->data + at, 0, table->record_size);
        else if (all_zero(slice(drafted(file), at, table->record_size)))
            invent_slot(file, at, table, dice);
    }
}

/* Returns the size of its values. */
static size_t invent_descriptor(struct draft *out, struct dice *dice, size_t offset)
{
    bool may_be_empty = dice->wild && offset;
    unsigned code = may_be_empty && one_in(dice, 12)
                        ? CYDB_UNSPECIFIED
                        : (unsigned)between(dice, !may_be_empty, CYDB_LAST_TYPE);
    size_t name_size = between(dice, 1, 6);

    draft_append_number(out, 2, code);
    draft_append_number(out, 2, cydb_type(code)->size);
    draft_append_number(out, 4, offset);
    draft_append_number(out, 1, name_size);
    for (; name_size; name_size--)
        draft_append_number(out, 1, between(dice, 'a', 'z'));
    return cydb_type(code)->size;
}

static void invent_header(struct draft *out, struct dice *dice)
{
    size_t fields = between(dice, 1, one_in(dice, 4) ? MOST_FIELDS : 4);
    size_t bitmap_size = cydb_least_bitmap((uint32_t)fields) + (dice->wild && one_in(dice, 8));
    size_t packed = 0;

    draft_append(out, CYDB_MAGIC);
    draft_open(out, out->size, 0, CYDB_FIXED_HEADER - CYDB_MAGIC.size);
    for (size_t i = 0; i < fields; i++)
        packed += invent_descriptor(out, dice, packed);
    draft_set(out, CYDB_HEADER_SIZE_AT, 4, out->size);
    draft_set(out, CYDB_CAPACITY_AT, 4, 1);
    draft_set(out, CYDB_FIELD_COUNT_AT, 2, fields);
    draft_set(out, CYDB_ORIGIN_AT, 8, between(dice, 1600000000, 1800000000));
    draft_set(out, CYDB_DURATION_AT, 8, 30 * below(dice, 4));
    draft_set(out, CYDB_BITMAP_SIZE_AT, 4, bitmap_size);
    draft_set(out, CYDB_RECORD_SIZE_AT, 4,
              bitmap_size + (one_in(dice, 2) ? packed : CYDB_PADDED_FIELD * fields));
}

static void invent_file(struct draft *out, struct dice *dice, size_t records)
{
    size_t capacity = records + (records && one_in(dice, 2) ? 0 : between(dice, 1, 4));
    struct ring ring = invent_ring(dice, (uint32_t)capacity, (uint32_t)records);
    struct table table;

    invent_header(out, dice);
    if (read_table(drafted(out), &table))
        lay_ring(out, &table, &ring, dice);
    else
        out->spoilt = true;
    cydb_free_table(&table);
}

static void invent_record(struct draft *out, struct dice *dice, const struct map *map, size_t at)
{
    struct table table;

    (void)at;
    if (read_table(map->file, &table))
        invent_slot(out, out->size, &table, dice);
    else
        out->spoilt = true;
    cydb_free_table(&table);
}

static void field_grew(struct mutation *mutation, const struct spot *field, int64_t growth)
{
    adjust_before(mutation, field, "name_length", growth);
    adjust_before(mutation, field, "header_size", growth);
}

/* An index whose values agree with each other, and are one too large for the ring. */
static void overstep(struct mutation *mutation, uint32_t capacity)
{
    struct ring ring = invent_ring(&mutation->dice, capacity, capacity);
    bool is_overfull = one_in(&mutation->dice, 2);

    ring.count += is_overfull;
    write_index(&mutation->draft, &ring, &mutation->dice);
    if (!is_overfull)
        draft_adjust(&mutation->draft, ring_value_at(MIN_POSITION), 4, capacity);
    changed(mutation, "made the ring's %s pass its capacity", is_overfull ? "count" : "start");
}

static bool reshape(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    struct table table;
    bool is_sound = read_table(mutation->map->file, &table);

    if (is_sound && one_in(dice, 8)) {
        overstep(mutation, table.capacity);
    } else if (is_sound) {
        size_t most = (size_t)min_u64(table.capacity, UINT16_MAX) + 8;
        uint32_t capacity = one_in(dice, 3) ? (uint32_t)between(dice, 1, most) : table.capacity;
        uint32_t count = invent_extent(dice, capacity);
        struct ring ring = invent_ring(dice, capacity, count);
        bool lags = count && one_in(dice, 6);

        lay_ring(&mutation->draft, &table, &ring, dice);
        ring.count -= lags;
        write_index(&mutation->draft, &ring, dice);
        changed(mutation, "made a ring of %u records from position %u of %u%s", count,
                ring.min_position, capacity, lags ? ", its index one behind" : "");
    }
    cydb_free_table(&table);
    return is_sound;
}

static uint64_t index_value(struct bytes file, enum ring_value which)
{
    return load_uint(slice(file, ring_value_at(which), 4));
}

static bool keeps_rules(struct bytes file)
{
    uint64_t capacity = load_uint(slice(file, CYDB_CAPACITY_AT, 4));
    uint64_t slots = capacity * load_uint(slice(file, CYDB_RECORD_SIZE_AT, 4));
    uint64_t start = index_value(file, MIN_POSITION);
    uint64_t span = index_value(file, MAX_INDEX) - index_value(file, MIN_INDEX);

    return capacity && file.size == load_uint(slice(file, CYDB_HEADER_SIZE_AT, 4)) + slots
           && (start >= CYDB_NONE
               || (start < capacity && span < capacity
                   && (start + span) % capacity == index_value(file, MAX_POSITION)));
}

const struct shaper cydb_shaper = {
    .has_slots = true,
    .invent_file = invent_file,
    .invent_record = invent_record,
    .field_grew = field_grew,
    .reshape = reshape,
    .keeps_rules = keeps_rules,
};
