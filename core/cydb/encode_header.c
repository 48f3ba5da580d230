#include "core/cydb/encode_header.h"

#include "core/build/time.h"

enum {
    /* void to f64, then unspecified */
    TYPE_COUNT = CYDB_LAST_TYPE + 2
};

struct layout {
    uint64_t end;    /* of the furthest field so far */
    size_t unplaced; /* fields that gave no offset */
};

static unsigned code_of(size_t which)
{
    return which <= CYDB_LAST_TYPE ? (unsigned)which : CYDB_UNSPECIFIED;
}

static bool put_name(dbmend_builder *builder, const struct node *field)
{
    static const struct value_type string = VALUE_TYPE("name", SHAPE_STRING, 0);
    size_t length_at = builder->out.size;
    const struct node *name;

    if (!require(builder, field, "name", &name) || !put_zeros(builder, 1)
        || !put_scalar(builder, &string, name, member(field, "raw")))
        return false;

    size_t length = builder->out.size - length_at - 1;

    set_number(builder, length_at, 1, length);
    return length <= UINT8_MAX
           || REFUSE(builder, name, "has %zu bytes, and at most %d fit", length, UINT8_MAX);
}

static bool put_descriptor(dbmend_builder *builder, const struct node *field, bool keeps_layout,
                           struct layout *layout)
{
    const char *names[TYPE_COUNT + 1] = {0};
    const struct node *type;
    size_t which = 0;
    uint64_t offset = layout->end;

    for (size_t i = 0; i < TYPE_COUNT; i++)
        names[i] = cydb_type(code_of(i))->name;
    if (!expect_object(builder, field, WORDS("name", "type", "offset", "raw"))
        || !require(builder, field, "type", &type) || !get_choice(builder, type, names, &which)
        || !get_natural(builder, keeps_layout ? member(field, "offset") : NULL, 0, UINT16_MAX,
                        &offset))
        return false;
    if (offset > UINT16_MAX)
        return REFUSE(builder, field, "would start past byte %d of a slot", UINT16_MAX);

    size_t size = cydb_type(code_of(which))->size;

    layout->end = max_u64(layout->end, offset + size);
    layout->unplaced += !member(field, "offset");
    return put_number(builder, 2, code_of(which)) && put_number(builder, 2, size)
           && put_number(builder, 2, offset) && put_zeros(builder, 2) && put_name(builder, field);
}

/* Without a size to keep, slots are sized as the format's own writer does it. */
static bool put_slot_sizes(dbmend_builder *builder, const struct node *header, size_t field_count,
                           bool keeps_layout, const struct layout *layout)
{
    /* Sizes from before a field was added are stale. */
    bool keeps = keeps_layout && (layout->unplaced == 0 || layout->unplaced == field_count);
    uint64_t bitmap = cydb_least_bitmap((uint32_t)field_count);

    if (!get_natural(builder, keeps ? member(header, "bitmap_size") : NULL, 1, INT32_MAX, &bitmap))
        return false;

    uint64_t record = bitmap + max_u64(layout->end, CYDB_PADDED_FIELD * (uint64_t)field_count);

    if (!get_natural(builder, keeps ? member(header, "record_size") : NULL, 1, UINT32_MAX, &record))
        return false;
    set_number(builder, CYDB_BITMAP_SIZE_AT, 4, bitmap);
    set_number(builder, CYDB_RECORD_SIZE_AT, 4, record);
    return true;
}

static bool put_fields(dbmend_builder *builder, const struct node *header,
                       const struct node *fields, bool keeps_layout)
{
    struct layout layout = {0};

    builder->out.size = CYDB_FIXED_HEADER;
    for (const struct node *field = first_child(fields); field; field = next_child(field))
        if (!put_descriptor(builder, field, keeps_layout, &layout))
            return false;
    set_number(builder, CYDB_HEADER_SIZE_AT, 4, builder->out.size);
    set_number(builder, CYDB_FIELD_COUNT_AT, 2, fields->count);
    return put_slot_sizes(builder, header, fields->count, keeps_layout, &layout);
}

/* The given offsets and sizes are kept as long as they fit the fields, and else worked out anew. */
static bool lay_out(dbmend_builder *builder, const struct node *header, const struct node *fields,
                    struct table *table)
{
    struct fault fault;

    if (!put_fields(builder, header, fields, true))
        return false;

    enum table_verdict verdict = cydb_read_table(buffer_bytes(&builder->out), table, &fault);

    if (verdict == TABLE_FAULTY) {
        cydb_free_table(table);
        if (!put_fields(builder, header, fields, false))
            return false;
        verdict = cydb_read_table(buffer_bytes(&builder->out), table, &fault);
    }
    /* A layout that was worked out is sound, so only memory can be missing. */
    return allocated(builder, verdict == TABLE_SOUND ? table : NULL);
}

static bool put_fixed_header(dbmend_builder *builder, const struct node *header)
{
    uint64_t capacity = 1;
    uint64_t options = 0;
    uint64_t record_options = 0;
    int64_t origin = 0;
    int64_t duration = 0;

    if (!get_natural(builder, member(header, "capacity"), 1, UINT32_MAX, &capacity)
        || !get_time(builder, member(header, "origin"), &origin)
        || !get_integer(builder, member(header, "duration"), INT64_MIN, INT64_MAX, &duration)
        || !get_natural(builder, member(header, "options"), 0, UINT16_MAX, &options)
        || !get_natural(builder, member(header, "record_options"), 0, UINT32_MAX, &record_options)
        || !put_bytes(builder, CYDB_MAGIC)
        || !put_zeros(builder, CYDB_FIXED_HEADER - CYDB_MAGIC.size))
        return false;
    set_number(builder, CYDB_OPTIONS_AT, 2, options);
    set_number(builder, CYDB_RECORD_OPTIONS_AT, 4, record_options);
    set_number(builder, CYDB_CAPACITY_AT, 4, capacity);
    set_number(builder, CYDB_ORIGIN_AT, 8, (uint64_t)origin);
    set_number(builder, CYDB_DURATION_AT, 8, (uint64_t)duration);
    return true;
}

static bool get_ring(dbmend_builder *builder, const struct node *ring, struct ring_index *index)
{
    const char *keys[RING_VALUES + 1] = {0};

    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        keys[i] = ring_value_name(i);
    if (ring && !expect_object(builder, ring, keys))
        return false;
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++) {
        int64_t value = -2;

        if (!get_integer(builder, ring ? member(ring, keys[i]) : NULL, -2, UINT32_MAX, &value))
            return false;
        index->values[i] = (uint32_t)value;
    }
    return true;
}

bool cydb_put_header(dbmend_builder *builder, const struct node *header, struct table *table)
{
    const struct node *fields;

    if (!expect_object(builder, header,
                       WORDS("format", "dialect", "fields", "capacity", "origin", "duration",
                             "bitmap_size", "record_size", "options", "record_options", "ring")))
        return false;
    fields = member(header, "fields");
    if (!fields)
        return REFUSE_KEY(builder, header, "fields",
                          "is missing: a table needs a list such as "
                          "[{\"name\":\"temperature\",\"type\":\"f32\"}]");
    if (!expect_list(builder, fields))
        return false;
    if (fields->count == 0 || fields->count > UINT16_MAX)
        return REFUSE(builder, fields, "must have from 1 to %d fields", UINT16_MAX);
    return put_fixed_header(builder, header) && lay_out(builder, header, fields, table)
           && get_ring(builder, member(header, "ring"), &table->index)
           && within_limit(builder, member(header, "capacity") ? "capacity" : "record_size",
                           cydb_file_size(table));
}
