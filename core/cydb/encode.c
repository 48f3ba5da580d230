/* Slots are appended as their records come, and moved into the ring at the end. */
#include <inttypes.h>
#include <stdlib.h>

#include "core/build/time.h"
#include "core/cydb/encode_header.h"

#define LAST_INDEX (CYDB_NONE - 1)

struct state {
    struct table table;
    bool has_capacity;
    struct ring given;     /* what the header's ring says; empty if it does not fit the table */
    struct buffer indexes; /* a u32 for each record */
    uint64_t next_index;
    uint32_t min_index;
    uint32_t max_index;
    const struct node **raws; /* for each field of the record at hand */
};

static size_t record_count(const struct state *state)
{
    return state->indexes.size / 4;
}

static bool put_header(dbmend_builder *builder, void *context, const struct node *header)
{
    struct state *state = context;
    struct table *table = &state->table;
    struct fault fault;

    if (!cydb_put_header(builder, header, table))
        return false;
    state->has_capacity = member(header, "capacity") != NULL;
    if (!ring_of(&table->index, table->capacity, &state->given, &fault))
        state->given = (struct ring){0};
    state->next_index = state->given.min_index;
    state->min_index = LAST_INDEX;
    state->raws = calloc(table->field_count, sizeof(const struct node *));
    return allocated(builder, (const void *)state->raws);
}

/* The last index whose time is not past `time`. Unsigned, since the distance may pass 2^63. */
static uint64_t index_at_time(const struct table *table, int64_t time)
{
    uint64_t distance = (uint64_t)time - (uint64_t)table->origin;

    return table->duration > 0 ? distance / (uint64_t)table->duration
                               : (0 - distance) / (0 - (uint64_t)table->duration);
}

static bool follow_time(dbmend_builder *builder, const struct table *table,
                        const struct node *record, uint64_t *index)
{
    const struct node *node = member(record, "time");
    bool has_index = member(record, "index") != NULL;
    int64_t time = 0;
    int64_t due = 0;

    if (!get_time(builder, node, &time))
        return false;
    if (table->duration == 0)
        return REFUSE(builder, node, "needs a \"duration\" other than 0 in the header");
    if (!has_index)
        *index = index_at_time(table, time);

    bool has_time = *index <= LAST_INDEX && cydb_time_of(table, (uint32_t)*index, &due);

    if (has_time && due == time)
        return true;
    if (has_time && has_index)
        return REFUSE(builder, node,
                      "disagrees with index %" PRIu64 ", whose time is %" PRId64
                      "; leave out one of the two",
                      *index, due);
    return REFUSE(builder, node, "is no record's time: those are %" PRId64 " + %" PRId64 " * index",
                  table->origin, table->duration);
}

static bool take_index(dbmend_builder *builder, struct state *state, const struct node *record)
{
    const struct table *table = &state->table;
    uint64_t index = state->next_index;

    if (!get_natural(builder, member(record, "index"), 0, LAST_INDEX, &index)
        || (member(record, "time") && !follow_time(builder, table, record, &index)))
        return false;
    if (index > LAST_INDEX)
        return REFUSE_KEY(builder, record, "index", "would be past the last, %" PRIu32, LAST_INDEX);
    state->next_index = index + 1;
    state->min_index = (uint32_t)min_u64(state->min_index, index);
    state->max_index = (uint32_t)max_u64(state->max_index, index);

    uint64_t span = (uint64_t)state->max_index - state->min_index + 1;

    if (state->has_capacity && span > table->capacity)
        return REFUSE_KEY(builder, record, "index",
                          "records %" PRIu32 " to %" PRIu32 " need %" PRIu64
                          " slots, and the capacity is %" PRIu32
                          "; remove the oldest, or raise \"capacity\" in the header",
                          state->min_index, state->max_index, span, table->capacity);
    if (!within_limit(builder, "index", table->header_size + span * table->record_size))
        return false;

    uint8_t *stored = buffer_extend(&state->indexes, 4);

    if (stored)
        store_uint(stored, 4, index);
    return allocated(builder, stored);
}

static bool gather_raws(dbmend_builder *builder, struct state *state, const struct node *list)
{
    for (size_t i = 0; i < state->table.field_count; i++)
        state->raws[i] = NULL;
    if (!list)
        return true;
    if (!expect_list(builder, list))
        return false;
    for (const struct node *item = first_child(list); item; item = next_child(item)) {
        const struct node *field;
        uint64_t number = 0;

        if (!expect_object(builder, item, WORDS("field", "bytes"))
            || !require(builder, item, "field", &field)
            || !get_natural(builder, field, 0, state->table.field_count - 1, &number)
            || !require(builder, item, "bytes", &state->raws[number]))
            return false;
    }
    return true;
}

static bool put_value(dbmend_builder *builder, const struct state *state, size_t slot_at,
                      size_t number, const struct node *value)
{
    const struct field *field = &state->table.fields[number];
    const struct node *raw = state->raws[number];
    struct buffer *out = &builder->out;
    size_t end = out->size;

    /* A field without bytes is null either way, so only "raw" can say that its bit is set. */
    if (value->value.kind == DBMEND_NULL && !(raw && field->type->size == 0))
        return true;
    /* The value is encoded behind the slot, and moved into it. */
    if (!put_scalar(builder, field->type, value, raw))
        return false;
    memcpy(out->data + slot_at + state->table.bitmap_size + field->offset, out->data + end,
           field->type->size);
    out->data[slot_at + number / 8] |= (uint8_t)(1U << number % 8);
    out->size = end;
    return true;
}

static bool put_record(dbmend_builder *builder, void *context, const struct node *record)
{
    struct state *state = context;
    size_t slot_at = builder->out.size;
    size_t number = 0;
    const struct node *values;

    if (!expect_object(builder, record, WORDS("index", "time", "values", "raw"))
        || !require(builder, record, "values", &values) || !expect_list(builder, values))
        return false;
    if (values->count != state->table.field_count)
        return REFUSE(builder, values, "needs one value for each field: %" PRIu32 ", not %zu",
                      state->table.field_count, values->count);
    if (!take_index(builder, state, record) || !gather_raws(builder, state, member(record, "raw"))
        || !put_zeros(builder, state->table.record_size))
        return false;
    for (const struct node *value = first_child(values); value; value = next_child(value))
        if (!put_value(builder, state, slot_at, number++, value))
            return false;
    return true;
}

/* Records keep the positions that the given ring has for them, or else take the writer's. */
static struct ring settle_ring(const struct state *state)
{
    const struct ring *given = &state->given;
    uint32_t count = record_count(state) ? state->max_index - state->min_index + 1 : 0;
    uint32_t capacity = state->has_capacity ? state->table.capacity : (uint32_t)max_u64(count, 1);
    uint64_t position =
        (uint64_t)state->min_index + given->min_position + capacity - given->min_index % capacity;

    return (struct ring){capacity, count, state->min_index, (uint32_t)(position % capacity)};
}

static struct ring_index settle_index(const struct state *state, const struct ring *ring)
{
    struct ring_index index = state->table.index;
    uint32_t *values = index.values;
    uint32_t first = values[FIRST_INDEX];

    if (ring->count == 0) {
        for (size_t i = 0; i < RING_VALUES; i++)
            if (!cydb_is_none(values[i]))
                values[i] = cydb_is_none(first) ? first : CYDB_NONE;
        return ring_mixes_none_marks(&index) ? EMPTY_RING_INDEX : index;
    }
    if (memcmp(ring, &state->given, sizeof *ring) == 0)
        return index;
    values[MIN_INDEX] = ring->min_index;
    values[MIN_POSITION] = ring->min_position;
    values[MAX_INDEX] = state->max_index;
    values[MAX_POSITION] = ring_position(ring, ring->count - 1);
    /* Like the writer, leave the first index at none until the ring wraps. */
    if (ring_is_live(ring, 0) && !(ring_may_lag(ring) && cydb_is_none(first)))
        values[FIRST_INDEX] = ring->min_index + ring_age(ring, 0);
    if (ring_misleads(ring, first))
        values[FIRST_INDEX] = CYDB_NONE;
    return index;
}

/* `taken` has a zero for each of the ring's records. */
static bool place_slots(dbmend_builder *builder, const struct state *state, const struct ring *ring,
                        const uint8_t *slots, uint8_t *taken)
{
    size_t size = state->table.record_size;
    uint8_t *first_slot = builder->out.data + state->table.header_size;

    for (size_t i = 0; i < record_count(state); i++) {
        uint32_t index = load_u32(state->indexes.data + 4 * i);
        uint32_t age = index - ring->min_index;

        if (taken[age]) {
            builder->error.record = i + 1;
            return REFUSE_KEY(builder, NULL, "index", "%" PRIu32 " is that of an earlier record",
                              index);
        }
        taken[age] = 1;
        memcpy(first_slot + ring_position(ring, age) * size, slots + i * size, size);
    }
    return true;
}

static bool fill_ring(dbmend_builder *builder, void *context)
{
    const struct state *state = context;
    const struct table *table = &state->table;
    struct ring ring = settle_ring(state);
    struct ring_index index = settle_index(state, &ring);

    set_number(builder, CYDB_CAPACITY_AT, 4, ring.capacity);
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        set_number(builder, ring_value_at(i), 4, index.values[i]);

    struct buffer gathered = builder->out;
    uint8_t *taken = calloc((size_t)ring.count + 1, 1);

    builder->out = (struct buffer){0};

    bool is_done = allocated(builder, taken)
                   && put_bytes(builder, slice(buffer_bytes(&gathered), 0, table->header_size))
                   && put_zeros(builder, (uint64_t)ring.capacity * table->record_size)
                   && place_slots(builder, state, &ring, gathered.data + table->header_size, taken);

    free(taken);
    buffer_free(&gathered);
    return is_done;
}

static void release(void *context)
{
    struct state *state = context;

    cydb_free_table(&state->table);
    buffer_free(&state->indexes);
    free((void *)state->raws);
}

const struct encoder cydb_encoder = {
    .state_size = sizeof(struct state),
    .header = put_header,
    .record = put_record,
    .finish = fill_ring,
    .release = release,
};
