#include "fuzz/mutator/shaper.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    HEADER_FIELDS = 24
};

const struct shaper *shaper_of(const dbmend_format *format)
{
#define SHAPER(name) &name##_shaper,
    static const struct shaper *const shapers[] = {FOR_EACH_FORMAT(SHAPER)};
#undef SHAPER

    for (size_t i = 0; i < COUNT_OF(shapers); i++)
        if (dbmend_format_at(i) == format)
            return shapers[i];
    return NULL;
}

bool changed(struct mutation *mutation, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(mutation->change, sizeof mutation->change, format, arguments);
    va_end(arguments);
    return true;
}

void adjust_before(struct mutation *mutation, const struct spot *field, const char *name,
                   int64_t growth)
{
    const struct spot *length = field_before(mutation->map, field->at, name);

    if (length)
        draft_adjust(&mutation->draft, length->at, length->size, growth);
}

const struct spot *pick_field(struct mutation *mutation, bool (*suits)(const struct spot *))
{
    const struct spots *fields = &mutation->map->fields;
    size_t reach = one_in(&mutation->dice, 6) ? HEADER_FIELDS : fields->count;
    size_t first = below(&mutation->dice, reach);

    for (size_t i = 0; i < fields->count; i++)
        if (suits(&fields->items[(first + i) % fields->count]))
            return &fields->items[(first + i) % fields->count];
    return NULL;
}

const struct spot *pick_record(struct mutation *mutation)
{
    const struct spots *records = &mutation->map->records;

    return records->count ? &records->items[below(&mutation->dice, records->count)] : NULL;
}
