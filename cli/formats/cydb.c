#include <ctype.h>

#include "cli/formats/header.h"
#include "cli/text/value.h"

struct reading {
    struct header *header;
    int64_t record_size;
};

/* bool, s8 to s64, f32 and f64, u8 to u64; or void and unspecified. */
static dbmend_kind kind_of_type(const dbmend_value *type)
{
    const char *name = type->as.bytes.data;

    switch (name[0]) {
    case 'b':
        return DBMEND_BOOL;
    case 's':
        return DBMEND_INT;
    case 'f':
        return DBMEND_DOUBLE;
    default:
        return isdigit((unsigned char)name[1]) ? DBMEND_UINT : DBMEND_NULL;
    }
}

static bool take_value(void *context, const dbmend_value *value)
{
    struct reading *reading = context;
    struct header *header = reading->header;
    const struct {
        const char *key;
        int64_t *number;
    } numbers[] = {
        {"capacity", &header->capacity},         {"min_index", &header->min_index},
        {"min_position", &header->min_position}, {"max_index", &header->max_index},
        {"max_position", &header->max_position}, {"origin", &header->origin},
        {"duration", &header->duration},         {"record_size", &reading->record_size},
    };

    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (has_key(value, numbers[i].key))
            *numbers[i].number = value->as.integer;
    if (has_key(value, "type") && header->column_count)
        header->columns[header->column_count - 1].kind = kind_of_type(value);
    return !has_key(value, "name") || header_add_column(header, value);
}

static bool read_header(struct header *header, const dbmend_record *record)
{
    struct reading reading = {header, 0};

    if (dbmend_record_walk(record, take_value, &reading) != DBMEND_OK)
        return false;
    header->has_ring = true;
    header->file_size = record->length + (uint64_t)header->capacity * (uint64_t)reading.record_size;
    return true;
}

static const char *hindrance(const struct header *header)
{
    if (header->capacity == 1)
        return "the real writer cannot add a second record to a table of capacity 1; give a larger "
               "\"capacity\" in the header";
    if (header->min_index == header->max_index && header->min_position == header->capacity - 1)
        return "the only record is in the last slot, so the real writer will fail after a few "
               "appends; give another \"capacity\" in the header, and no \"ring\"";
    return NULL;
}

const struct schema cydb_schema = {
    .format = "cydb",
    .noun = "record",
    .plural = "records",
    .index_key = "index",
    .time_key = "time",
    .values_key = "values",
    .storage_keys = {"raw"},
    .slot_start_part = "bitmap",
    .slot_value_part = "value",
    .read_header = read_header,
    .hindrance = hindrance,
};
