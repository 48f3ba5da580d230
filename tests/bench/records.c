#include "tests/bench/records.h"

#include "core/cdb/layout.h"
#include "core/cydb/table.h"
#include "core/dr4/layout.h"
#include "core/nabladb/layout.h"

enum {
    NABLADB_UTF8 = 7
};

/* Fills in the u32 at `at` with the number of bytes behind it. */
static void close_size(struct maker *maker, size_t at)
{
    store_uint(maker->data + at, 4, maker->size - at - 4);
}

static void add_string(struct maker *maker, size_t size, uint8_t last)
{
    add_text(maker, size);
    add_number(maker, 1, last);
}

/* A measurement, with about as many digits as its type can hold. */
static void add_real(struct maker *maker, size_t size)
{
    double wide = roll(maker, 1000000) / 997.0;
    float narrow = (float)wide;
    uint64_t wide_bits;
    uint32_t narrow_bits;

    memcpy(&wide_bits, &wide, sizeof wide);
    memcpy(&narrow_bits, &narrow, sizeof narrow);
    add_number(maker, size, size == sizeof narrow ? narrow_bits : wide_bits);
}

static void add_value(struct maker *maker, const struct value_type *type)
{
    if (type->shape == SHAPE_STRING)
        add_string(maker, roll_count(maker, 24, 100) - 1, 0);
    else if (type->shape == SHAPE_BLOB)
        add_noise(maker, roll_count(maker, 24, 100) - 1);
    else if (type->shape == SHAPE_REAL)
        add_real(maker, type->size);
    else if (type->shape == SHAPE_BOOL || roll(maker, 2))
        add_number(maker, type->size, roll(maker, type->shape == SHAPE_BOOL ? 2 : 100));
    else
        add_noise(maker, type->size);
}

void add_cdb_header(struct maker *maker, bool is_ordered)
{
    add_bytes(maker, is_ordered ? CDB_LONG_MAGIC : CDB_SHORT_MAGIC);
    add_number(maker, 4, is_ordered);
}

void add_cdb_entry(struct maker *maker, size_t command_size)
{
    add_number(maker, 1, command_size);
    add_text(maker, command_size);

    size_t size_at = add_zeros(maker, 4);

    for (size_t count = roll(maker, 3) ? 1 : roll_count(maker, 3, 9); count > 0; count--)
        add_string(maker, roll_count(maker, 14, 70), '\n');
    close_size(maker, size_at);
    add_number(maker, 1, CDB_ETX);
}

void add_nabladb_header(struct maker *maker, uint32_t data_size, uint32_t data_crc)
{
    add_bytes(maker, NABLADB_MAGIC);
    add_number(maker, 4, data_size);
    add_number(maker, 4, nabladb_crc(data_size, data_crc, data_size));
}

void add_nabladb_entry(struct maker *maker, size_t name_size)
{
    unsigned code = roll(maker, 4) ? 1 + roll(maker, NABLADB_LAST_TYPE) : NABLADB_UTF8;
    bool is_array = roll(maker, 7) == 0;
    size_t count = is_array ? roll(maker, 7) : 0;

    add_number(maker, 1, is_array ? NABLADB_ARRAY : code);
    add_number(maker, 4, name_size + 1);
    add_number(maker, 4, count);

    size_t name_at = maker->size;

    add_string(maker, name_size, 0);
    if (!is_array) {
        add_value(maker, nabladb_type(code));
        store_uint(maker->data + name_at - 4, 4, maker->size - name_at - name_size - 1);
    }
    for (; count > 0; count--) {
        add_number(maker, 1, code | NABLADB_ELEMENT);

        size_t size_at = add_zeros(maker, 4);

        add_value(maker, nabladb_type(code));
        close_size(maker, size_at);
    }
}

void add_dr4_header(struct maker *maker, struct dialect dialect)
{
    add_bytes(maker, DR4_MAGIC);
    add_bytes(maker, dr4_version_bytes(dialect.version));
    add_number(maker, 2, 8 * (uint64_t)dialect.unit);
}

static void add_dr4_field(struct maker *maker, enum dr4_version version)
{
    for (unsigned wanted = 1, last_mark = DR4_LAST_MARK; wanted > 0;) {
        unsigned mark = 1 + roll(maker, last_mark);
        const struct value_type *type = dr4_type(version, mark);

        if (!type)
            continue;
        add_number(maker, 1, mark);
        if (type->shape == SHAPE_PAIR) {
            wanted = 2;
            last_mark--;
            continue;
        }

        size_t size_at = add_zeros(maker, type->shape == SHAPE_BLOB ? 4 : 0);

        add_value(maker, type);
        if (type->shape == SHAPE_BLOB)
            close_size(maker, size_at);
        wanted--;
    }
}

void add_dr4_row(struct maker *maker, struct dialect dialect)
{
    size_t unit = dialect.unit;
    size_t start = maker->size;

    do {
        size_t length = roll_count(maker, 5, 20);

        maker->size = start;
        add_zeros(maker, (2 + length) * unit);
        store_uint(maker->data + start + unit, unit, length);
        for (size_t i = 0, body = maker->size; i < length; i++) {
            store_uint(maker->data + start + (2 + i) * unit, unit, maker->size - body);
            add_dr4_field(maker, dialect.version);
        }
        add_zeros(maker, 1);
    } while (unit == 1 && maker->size - start > UINT8_MAX);
    store_uint(maker->data + start, unit, maker->size - start - dialect.uncounted);
}

static size_t bitmap_size(const struct schema *schema)
{
    return cydb_least_bitmap((uint32_t)schema->field_count);
}

void lay_out_schema(struct maker *maker, struct schema *schema, bool is_padded, bool is_shuffled)
{
    size_t order[MOST_FIELDS] = {0};
    size_t offset = 0;

    for (size_t i = 0; i < schema->field_count; i++) {
        size_t other = is_shuffled ? roll(maker, i + 1) : i;

        order[i] = order[other];
        order[other] = i;
    }
    for (size_t i = 0; i < schema->field_count; i++) {
        schema->offsets[order[i]] = (uint16_t)offset;
        offset += cydb_type(schema->types[order[i]])->size;
    }
    schema->slot_size =
        bitmap_size(schema) + (is_padded ? CYDB_PADDED_FIELD * schema->field_count : offset);
}

void add_cydb_header(struct maker *maker, const struct schema *schema, uint32_t capacity,
                     uint32_t oldest, uint32_t count)
{
    uint64_t newest = (uint64_t)oldest + count - 1;
    size_t start = add_zeros(maker, CYDB_FIXED_HEADER);

    for (size_t i = 0; i < schema->field_count; i++) {
        add_number(maker, 2, schema->types[i]);
        add_number(maker, 2, cydb_type(schema->types[i])->size);
        add_number(maker, 4, schema->offsets[i]);
        add_number(maker, 1, 3);
        add_number(maker, 3, 'f' | ('a' + i / 26) << 8 | ('a' + i % 26) << 16);
    }

    uint8_t *header = maker->data + start;

    memcpy(header, CYDB_MAGIC.data, CYDB_MAGIC.size);
    store_uint(header + CYDB_HEADER_SIZE_AT, 4, maker->size - start);
    store_uint(header + CYDB_CAPACITY_AT, 4, capacity);
    store_uint(header + CYDB_FIELD_COUNT_AT, 2, schema->field_count);
    store_uint(header + CYDB_ORIGIN_AT, 8, 1600000000);
    store_uint(header + CYDB_DURATION_AT, 8, 1);
    store_uint(header + CYDB_BITMAP_SIZE_AT, 4, bitmap_size(schema));
    store_uint(header + CYDB_RECORD_SIZE_AT, 4, schema->slot_size);
    store_uint(header + CYDB_FIRST_INDEX_AT, 4, newest >= capacity ? capacity : CYDB_NONE);
    if (oldest && newest < capacity)
        store_uint(header + CYDB_FIRST_INDEX_AT, 4, 0);
    store_uint(header + CYDB_MIN_INDEX_AT, 4, oldest);
    store_uint(header + CYDB_MIN_POSITION_AT, 4, oldest);
    store_uint(header + CYDB_MAX_INDEX_AT, 4, newest);
    store_uint(header + CYDB_MAX_POSITION_AT, 4, newest % capacity);
}

void add_cydb_slot(struct maker *maker, const struct schema *schema)
{
    size_t start = add_zeros(maker, schema->slot_size);
    size_t end = maker->size;

    for (size_t i = 0; i < schema->field_count; i++) {
        if (roll(maker, 8) == 0)
            continue;
        add_value(maker, cydb_type(schema->types[i]));
        maker->data[start + i / 8] |= (uint8_t)(1U << i % 8);
        memcpy(maker->data + start + bitmap_size(schema) + schema->offsets[i], maker->data + end,
               maker->size - end);
        maker->size = end;
    }
}
