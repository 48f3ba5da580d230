#include "cli/show/header.h"

#include <stdlib.h>

#include "cli/show/value.h"

static bool add_name(struct table_header *header, const dbmend_value *value)
{
    size_t count = header->name_count;

    /* The room doubles at 0, 1, 3, 7 and so on. */
    if ((count & (count + 1)) == 0) {
        struct field_name *names = realloc(header->names, (2 * count + 1) * sizeof *names);

        if (!names)
            return false;
        header->names = names;
    }

    struct field_name *name = &header->names[header->name_count++];

    name->size =
        value->as.bytes.size < sizeof name->text ? value->as.bytes.size : sizeof name->text;
    memcpy(name->text, value->as.bytes.data, name->size);
    return true;
}

static bool is_word(const dbmend_value *value, const char *word)
{
    return value->as.bytes.size == strlen(word)
           && memcmp(value->as.bytes.data, word, strlen(word)) == 0;
}

static bool take_value(void *context, const dbmend_value *value)
{
    struct table_header *header = context;
    const struct {
        const char *key;
        int64_t *number;
    } numbers[] = {
        {"capacity", &header->capacity},         {"min_index", &header->min_index},
        {"min_position", &header->min_position}, {"max_index", &header->max_index},
        {"max_position", &header->max_position}, {"origin", &header->origin},
        {"duration", &header->duration},
    };

    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (has_key(value, numbers[i].key))
            *numbers[i].number = value->as.integer;
    header->has_ring |= has_key(value, "ring");
    if (has_key(value, "type") && header->name_count)
        header->names[header->name_count - 1].has_no_bytes =
            is_word(value, "void") || is_word(value, "unspecified");
    return !has_key(value, "name") || add_name(header, value);
}

bool table_header_read(struct table_header *header, const dbmend_record *record)
{
    return dbmend_record_walk(record, take_value, header) == DBMEND_OK;
}

void table_header_free(struct table_header *header)
{
    free(header->names);
    *header = (struct table_header){0};
}
