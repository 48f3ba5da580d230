#include "cli/formats/schema.h"

#include <string.h>

const struct schema *schema_of(const dbmend_format *format)
{
    static const struct schema plain = {.noun = "record", .plural = "records"};
    static const struct schema *const schemas[] = {
#define SCHEMA(name) &name##_schema,
#include "cli/formats/schema_list.h"
#undef SCHEMA
        NULL};

    for (size_t i = 0; format && schemas[i]; i++)
        if (strcmp(schemas[i]->format, format->name) == 0)
            return schemas[i];
    return &plain;
}
