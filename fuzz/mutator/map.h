/* Where the records and fields of a file are, as the decoder sees them. */
#ifndef FUZZ_MUTATOR_MAP_H
#define FUZZ_MUTATOR_MAP_H

#include <dbmend/core.h>

#include "core/bytes.h"

struct spot {
    uint32_t at;
    uint32_t size;
    dbmend_kind kind;
    char name[16]; /* of a field: "name_length" */
};

struct spots {
    struct spot *items;
    size_t count;
    size_t capacity;
};

struct map {
    struct bytes file;
    const dbmend_format *format; /* NULL if unknown */
    size_t header_end;
    struct spots records;
    struct spots fields; /* in the file's order */
};

/* Fills `map`, which is zeroed or was filled before. `file` must outlive it, and be below 4 GiB. */
dbmend_status map_read(struct map *map, struct bytes file, const dbmend_format *format);
void map_free(struct map *map);

static inline bool is_named(const struct spot *field, const char *name)
{
    return strcmp(field->name, name) == 0;
}

static inline size_t end_of(const struct spot *spot)
{
    return (size_t)spot->at + spot->size;
}

static inline struct bytes bytes_at(const struct map *map, const struct spot *spot)
{
    return slice(map->file, spot->at, spot->size);
}

/* The last field of this name that starts at or before `at`, or NULL. */
const struct spot *field_before(const struct map *map, size_t at, const char *name);

/* Whether the field describes other bytes, as a length or a type does. */
bool is_structure(const struct spot *field);

#endif
