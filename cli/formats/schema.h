/* What the keys and fields of a format mean, so that no writer has to know a format by name.
 * A new one is a file, and a line in schema_list.h. */
#ifndef CLI_FORMATS_SCHEMA_H
#define CLI_FORMATS_SCHEMA_H

#include <dbmend/core.h>

struct header;

/* A key or part that the format does not have is NULL. */
struct schema {
    const char *format;
    const char *noun, *plural; /* what its users call a record */

    /* Keys of a record. */
    const char *name_key;  /* text that names it */
    const char *names_key; /* a list of texts, if that is all it has besides its name */
    const char *index_key, *time_key;
    const char *values_key;      /* a list whose items each get a column */
    const char *item_type_key;   /* in the items of a list */
    const char *storage_keys[5]; /* say how it is stored, not what it holds */

    /* The last parts of a field's `where`. */
    const char *checksum_part;
    const char *slot_start_part, *slot_value_part;

    /* Each adds what it finds to a header. The first returns false if memory runs out. */
    bool (*read_header)(struct header *header, const dbmend_record *record);
    void (*read_header_field)(struct header *header, const dbmend_field *field);

    /* Why the format's own writer cannot add to a valid database with this header; or NULL. */
    const char *(*hindrance)(const struct header *header);
};

#define SCHEMA(name) extern const struct schema name##_schema;
#include "cli/formats/schema_list.h"
#undef SCHEMA

/* For NULL, or a format without a schema, a plain one. */
const struct schema *schema_of(const dbmend_format *format);

#endif
