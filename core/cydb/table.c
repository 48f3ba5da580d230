#include "core/cydb/table.h"

#include <stdlib.h>

enum {
    LONGEST_NAME = 255,
    WIDEST_FIELD = 8
};

static uint32_t number_at(struct bytes header, size_t at, size_t width)
{
    return (uint32_t)load_uint(slice(header, at, width));
}

static int64_t time_at(struct bytes header, size_t at)
{
    uint64_t bits = load_uint(slice(header, at, 8));
    int64_t time;

    memcpy(&time, &bits, sizeof time);
    return time;
}

size_t cydb_header_bound(struct bytes fixed)
{
    return CYDB_FIXED_HEADER
           + (size_t)number_at(fixed, CYDB_FIELD_COUNT_AT, 2) * (CYDB_DESCRIPTOR + LONGEST_NAME);
}

static bool blame(struct fault *fault, struct fault what)
{
    *fault = what;
    return false;
}

static struct fault in_descriptor(enum code code, size_t at, size_t which, const char *field)
{
    return fault_at(code, at, 2, (struct place){"field", which, field});
}

static bool read_descriptor(struct bytes header, size_t at, size_t which, struct field *field,
                            struct fault *fault)
{
    uint32_t code = number_at(header, at, 2);
    uint32_t size = number_at(header, at + 2, 2);

    *field = (struct field){cydb_type(code), (uint32_t)at, (uint16_t)number_at(header, at + 4, 2)};
    if (!field->type)
        return blame(fault, comparing(in_descriptor(CYDB_UNKNOWN_TYPE, at, which, "type"),
                                      words(NULL), number(code)));
    if (size != field->type->size)
        return blame(fault, comparing(in_descriptor(CYDB_FIELD_SIZE, at + 2, which, "size"),
                                      number(field->type->size), number(size)));
    return true;
}

static struct fault wrong_header_size(const struct table *table, struct amount expected)
{
    return comparing(fault_at(CYDB_HEADER_SIZE, CYDB_HEADER_SIZE_AT, 4, in_header("header_size")),
                     expected, number(table->header_size));
}

static bool read_descriptors(struct bytes header, struct table *table, struct fault *fault)
{
    size_t at = CYDB_FIXED_HEADER;

    for (size_t i = 0; i < table->field_count; i++) {
        size_t end = at + CYDB_DESCRIPTOR + number_at(header, at + CYDB_DESCRIPTOR - 1, 1);

        if (end > header.size && table->header_size > header.size)
            return blame(fault,
                         comparing(fault_at(FILE_HEADER_CUT, 0, header.size, in_header(NULL)),
                                   number(table->header_size), number(header.size)));
        if (end > header.size || at == table->header_size)
            return blame(fault, wrong_header_size(table, words("room for more fields")));
        if (!read_descriptor(header, at, i, &table->fields[i], fault))
            return false;
        table->packed_size += table->fields[i].type->size;
        at = end;
    }
    return at == table->header_size || blame(fault, wrong_header_size(table, number(at)));
}

static bool check_bitmap(const struct table *table, struct fault *fault)
{
    uint32_t least = cydb_least_bitmap(table->field_count);

    if (table->bitmap_size >= least && table->bitmap_size <= table->record_size
        && (table->bitmap_size == least || cydb_is_padded(table) || cydb_is_packed(table)))
        return true;
    return blame(fault, comparing(fault_at(CYDB_BITMAP_SIZE, CYDB_BITMAP_SIZE_AT, 4,
                                           in_header("bitmap_size")),
                                  number(least), number(table->bitmap_size)));
}

static void add_padding(struct table *table, uint32_t from, uint32_t to)
{
    if (from < to)
        table->paddings[table->padding_count++] =
            (struct padding){table->bitmap_size + from, to - from};
}

/* `taken` has a zero for each of the first `extent` bytes behind the bitmap. */
static bool place_fields(struct table *table, uint8_t *taken, uint32_t extent, struct fault *fault)
{
    uint32_t room = table->record_size - table->bitmap_size;
    uint32_t free_from = 0;

    for (size_t i = 0; i < table->field_count; i++) {
        const struct field *field = &table->fields[i];
        size_t size = field->type->size;

        if (field->offset + size > room || !all_zero((struct bytes){taken + field->offset, size}))
            return blame(fault, comparing(in_descriptor(CYDB_FIELD_PLACEMENT,
                                                        field->descriptor_at + 4, i, "offset"),
                                          words(NULL), number(field->offset)));
        memset(taken + field->offset, 1, size);
    }
    for (uint32_t at = 0; at < extent; at++)
        if (taken[at]) {
            add_padding(table, free_from, at);
            free_from = at + 1;
        }
    add_padding(table, free_from, room);
    return true;
}

static enum table_verdict lay_out_slot(struct table *table, struct fault *fault)
{
    uint32_t extent = 0;

    for (size_t i = 0; i < table->field_count; i++)
        extent = (uint32_t)max_u64(extent, table->fields[i].offset);
    extent += WIDEST_FIELD;

    uint8_t *taken = calloc(extent, 1);
    enum table_verdict verdict = TABLE_NO_MEMORY;

    table->paddings = malloc((table->field_count + 1) * sizeof *table->paddings);
    if (taken && table->paddings)
        verdict = place_fields(table, taken, extent, fault) ? TABLE_SOUND : TABLE_FAULTY;
    free(taken);
    return verdict;
}

enum table_verdict cydb_read_table(struct bytes header, struct table *table, struct fault *fault)
{
    *table = (struct table){
        .header_size = number_at(header, CYDB_HEADER_SIZE_AT, 4),
        .capacity = number_at(header, CYDB_CAPACITY_AT, 4),
        .field_count = number_at(header, CYDB_FIELD_COUNT_AT, 2),
        .origin = time_at(header, CYDB_ORIGIN_AT),
        .duration = time_at(header, CYDB_DURATION_AT),
        .bitmap_size = number_at(header, CYDB_BITMAP_SIZE_AT, 4),
        .record_size = number_at(header, CYDB_RECORD_SIZE_AT, 4),
        .index = ring_index_read(header),
    };
    if (table->field_count == 0) {
        *fault = fault_at(CYDB_NO_FIELDS, CYDB_FIELD_COUNT_AT, 2, in_header("field_count"));
        return TABLE_FAULTY;
    }
    if (table->capacity == 0) {
        *fault = fault_at(CYDB_NO_CAPACITY, CYDB_CAPACITY_AT, 4, in_header("capacity"));
        return TABLE_FAULTY;
    }
    /* No more fields are read than the bytes have room for. */
    table->fields = calloc((size_t)min_u64(table->field_count, header.size / CYDB_DESCRIPTOR),
                           sizeof *table->fields);
    if (!table->fields)
        return TABLE_NO_MEMORY;
    if (!read_descriptors(header, table, fault) || !check_bitmap(table, fault))
        return TABLE_FAULTY;
    return lay_out_slot(table, fault);
}

void cydb_free_table(struct table *table)
{
    free(table->fields);
    free(table->paddings);
    table->fields = NULL;
    table->paddings = NULL;
}

struct bytes cydb_field_name(struct bytes header, const struct field *field)
{
    size_t at = field->descriptor_at + CYDB_DESCRIPTOR;

    return slice(header, at, number_at(header, at - 1, 1));
}

bool cydb_time_of(const struct table *table, uint32_t index, int64_t *time)
{
    return table->duration && !__builtin_mul_overflow(table->duration, (int64_t)index, time)
           && !__builtin_add_overflow(*time, table->origin, time);
}
