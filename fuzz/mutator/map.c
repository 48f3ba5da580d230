#include "fuzz/mutator/map.h"

#include <stdlib.h>

#include "core/options.h"
#include "core/source.h"

static bool add_spot(struct spots *spots, struct spot spot)
{
    if (spots->count == spots->capacity) {
        size_t capacity = 2 * spots->capacity + 64;
        struct spot *items = realloc(spots->items, capacity * sizeof *items);

        if (!items)
            return false;
        spots->items = items;
        spots->capacity = capacity;
    }
    spots->items[spots->count++] = spot;
    return true;
}

static bool note_record(void *context, const dbmend_record *record)
{
    struct map *map = context;
    struct spot spot = {(uint32_t)record->offset, (uint32_t)record->length, DBMEND_OBJECT, ""};

    if (record->is_header)
        map->header_end = end_of(&spot);
    return record->is_header || add_spot(&map->records, spot);
}

static bool note_field(void *context, const dbmend_field *field)
{
    struct map *map = context;
    const char *dot = strrchr(field->where, '.');
    const char *name = dot ? dot + 1 : field->where;
    struct spot spot = {(uint32_t)field->offset, (uint32_t)field->length, field->value->kind, ""};

    memcpy(spot.name, name, (size_t)min_u64(strlen(name), sizeof spot.name - 1));
    return add_spot(&map->fields, spot);
}

dbmend_status map_read(struct map *map, struct bytes file, const dbmend_format *format)
{
    dbmend_source source = source_of_bytes(file);
    dbmend_options options = options_or_defaults(NULL);
    dbmend_report *report = NULL;
    dbmend_status status = dbmend_options_set_format(&options, format ? format->name : NULL);

    map->file = file;
    map->header_end = map->records.count = map->fields.count = 0;
    dbmend_options_on_record(&options, note_record, map);
    dbmend_options_on_field(&options, note_field, map);
    if (status == DBMEND_OK)
        status = dbmend_check(&source, &options, &report);
    map->format = report ? report->format : NULL;
    dbmend_report_free(report);
    return status == DBMEND_STOPPED ? DBMEND_NO_MEMORY : status;
}

void map_free(struct map *map)
{
    free(map->records.items);
    free(map->fields.items);
}

const struct spot *field_before(const struct map *map, size_t at, const char *name)
{
    for (size_t i = map->fields.count; i-- > 0;)
        if (map->fields.items[i].at <= at && is_named(&map->fields.items[i], name))
            return &map->fields.items[i];
    return NULL;
}

bool is_structure(const struct spot *field)
{
    static const char *const content[] = {"value",   "name",          "command",  "package",
                                          "bitmap",  "origin",        "duration", "reserved",
                                          "options", "record_options"};

    for (size_t i = 0; i < COUNT_OF(content); i++)
        if (is_named(field, content[i]))
            return false;
    return true;
}
