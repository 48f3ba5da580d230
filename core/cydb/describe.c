#include "core/cydb/describe.h"

#include "core/cydb/slot.h"
#include "core/utf8.h"

struct subject {
    const struct table *table;
    struct bytes bytes;
    uint32_t index;
};

static dbmend_value ring_value(uint32_t value)
{
    return cydb_is_none(value) ? value_integer(value == CYDB_NONE ? -2 : -1) : value_natural(value);
}

void cydb_show_fixed_header(struct decoder *decoder)
{
    static const struct value_type seconds = VALUE_TYPE("", SHAPE_SIGNED, 8);
    static const struct value_type time = VALUE_TYPE("", SHAPE_SIGNED_TIME, 8);
    static const struct {
        const char *name;
        size_t width;
    } parts[] = {
        {"options", 2},     {"header_size", 4},  {"record_options", 4}, {"capacity", 4},
        {"field_count", 2}, {"reserved", 2},     {"origin", 8},         {"duration", 8},
        {"bitmap_size", 4}, {"record_size", 4},  {"first_index", 4},    {"reserved", 4},
        {"min_index", 4},   {"min_position", 4}, {"max_index", 4},      {"max_position", 4},
        {"reserved", 8},
    };
    size_t at = CYDB_MAGIC.size;

    for (size_t i = 0; decoder->options->on_field && i < COUNT_OF(parts); at += parts[i++].width) {
        uint64_t offset = decoder->summary.start + at;
        struct bytes stored = window_peek(&decoder->window, offset, parts[i].width);
        dbmend_value value = value_natural(load_uint(stored));
        bool is_none = at >= CYDB_FIRST_INDEX_AT && stored.size == 4
                       && cydb_is_none((uint32_t)value.as.natural);

        if (at == CYDB_ORIGIN_AT || at == CYDB_DURATION_AT)
            value = value_of(at == CYDB_ORIGIN_AT ? &time : &seconds, stored, (char[UUID_TEXT]){0});
        decoder_field(decoder, offset, stored.size, in_header(parts[i].name), value,
                      is_none ? "none" : NULL);
    }
}

void cydb_show_descriptors(struct decoder *decoder, const struct table *table, struct bytes header)
{
    static const char *const parts[] = {"type", "size", "offset", "options", "name_length"};

    for (size_t i = 0; decoder->options->on_field && i < table->field_count; i++) {
        const struct field *field = &table->fields[i];
        struct bytes descriptor = slice(header, field->descriptor_at, CYDB_DESCRIPTOR);
        uint64_t offset = decoder->summary.start + field->descriptor_at;
        struct bytes name = cydb_field_name(header, field);

        for (size_t part = 0; part < COUNT_OF(parts); part++) {
            struct bytes stored = slice(descriptor, 2 * part, 2);

            decoder_field(decoder, offset + 2 * part, stored.size,
                          (struct place){"field", i, parts[part]}, value_natural(load_uint(stored)),
                          part == 0 ? field->type->name : NULL);
        }
        decoder_field(decoder, offset + CYDB_DESCRIPTOR, name.size,
                      (struct place){"field", i, "name"}, value_run(DBMEND_TEXT, name), NULL);
    }
}

static dbmend_value field_value(const struct table *table, struct bytes slot, size_t field)
{
    char unused[UUID_TEXT];

    if (!cydb_has_value(slot, field))
        return (dbmend_value){.kind = DBMEND_NULL};
    return value_of(table->fields[field].type, cydb_value_bytes(table, slot, field), unused);
}

void cydb_show_slot(struct decoder *decoder, const struct table *table, uint32_t position,
                    struct bytes slot)
{
    uint64_t offset = cydb_slot_offset(decoder, table, position);

    decoder_field(decoder, offset, table->bitmap_size, (struct place){"slot", position, "bitmap"},
                  value_run(DBMEND_BYTES, slice(slot, 0, table->bitmap_size)), NULL);
    for (size_t i = 0; i < table->field_count; i++) {
        const struct field *field = &table->fields[i];

        decoder_field(decoder, offset + table->bitmap_size + field->offset, field->type->size,
                      (struct place){"slot", position, "value"}, field_value(table, slot, i),
                      field->type->name);
    }
}

static void emit_unless_zero(struct emitter *out, const char *key, struct bytes stored)
{
    if (!all_zero(stored))
        emit(out, key, value_natural(load_uint(stored)));
}

static void describe_header(const struct record *record, struct emitter *out)
{
    const struct subject *subject = record->context;
    const struct table *table = subject->table;

    emit(out, "capacity", value_natural(table->capacity));
    emit(out, "origin", value_integer(table->origin));
    emit(out, "duration", value_integer(table->duration));
    emit(out, "bitmap_size", value_natural(table->bitmap_size));
    emit(out, "record_size", value_natural(table->record_size));
    emit_unless_zero(out, "options", slice(subject->bytes, CYDB_OPTIONS_AT, 2));
    emit_unless_zero(out, "record_options", slice(subject->bytes, CYDB_RECORD_OPTIONS_AT, 4));
    emit_open(out, "fields", DBMEND_LIST);
    for (size_t i = 0; i < table->field_count; i++) {
        struct bytes name = cydb_field_name(subject->bytes, &table->fields[i]);

        emit_open(out, NULL, DBMEND_OBJECT);
        emit(out, "name", value_run(DBMEND_TEXT, name));
        emit_constant(out, &table->fields[i].type->member);
        emit(out, "offset", value_natural(table->fields[i].offset));
        if (utf8_prefix(name) < name.size)
            emit(out, "raw", value_run(DBMEND_BYTES, name));
        emit_end(out);
    }
    emit_end(out);
    emit_open(out, "ring", DBMEND_OBJECT);
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++)
        emit(out, ring_value_name(i), ring_value(table->index.values[i]));
    emit_end(out);
}

void cydb_give_header(struct decoder *decoder, const struct table *table, struct bytes header)
{
    decoder_header(decoder, table->header_size, describe_header,
                   &(struct subject){table, header, 0});
}

/* A field without a size has no value to show that its bit is set. */
static inline bool is_raw(const struct value_type *type, struct bytes stored)
{
    return !type->size || needs_raw(type, stored);
}

static void emit_raw_values(const struct table *table, struct bytes slot, struct emitter *out)
{
    emit_open(out, "raw", DBMEND_LIST);
    for (size_t i = 0; i < table->field_count; i++) {
        struct bytes stored = cydb_value_bytes(table, slot, i);

        if (!cydb_has_value(slot, i) || !is_raw(table->fields[i].type, stored))
            continue;
        emit_open(out, NULL, DBMEND_OBJECT);
        emit(out, "field", value_natural(i));
        emit(out, "bytes", value_run(DBMEND_BYTES, stored));
        emit_end(out);
    }
    emit_end(out);
}

static void describe_record(const struct record *record, struct emitter *out)
{
    const struct subject *subject = record->context;
    const struct table *table = subject->table;
    int64_t time;
    struct bytes slot = subject->bytes;
    char unused[UUID_TEXT];
    bool has_raw = false;

    emit(out, "index", value_natural(subject->index));
    if (cydb_time_of(table, subject->index, &time))
        emit(out, "time", (dbmend_value){DBMEND_INT, .is_time = true, .as.integer = time});
    emit_open(out, "values", DBMEND_LIST);
    for (size_t i = 0, count = table->field_count; i < count; i++) {
        if (cydb_has_value(slot, i)) {
            const struct value_type *type = table->fields[i].type;
            struct bytes stored = cydb_value_bytes(table, slot, i);

            has_raw |= is_raw(type, stored);
            emit(out, NULL, value_of(type, stored, unused));
        } else {
            emit(out, NULL, (dbmend_value){.kind = DBMEND_NULL});
        }
    }
    emit_end(out);
    if (has_raw)
        emit_raw_values(table, slot, out);
}

void cydb_give_record(struct decoder *decoder, const struct table *table, const struct ring *ring,
                      uint32_t position, struct bytes slot)
{
    struct subject subject = {table, slot, ring->min_index + ring_age(ring, position)};
    dbmend_record about = {false, cydb_slot_offset(decoder, table, position), slot.size};

    decoder_record(decoder, &(struct record){about, describe_record, &subject});
}
