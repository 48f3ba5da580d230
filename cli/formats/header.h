/* What a database's header says of its records. Most formats say little or nothing. */
#ifndef CLI_FORMATS_HEADER_H
#define CLI_FORMATS_HEADER_H

#include "cli/formats/schema.h"

/* A field that every record of a table has. */
struct column {
    size_t name_size;
    char name[UINT8_MAX];
    dbmend_kind kind; /* DBMEND_NULL if it has no bytes, and DBMEND_DOUBLE for any float */
};

struct header {
    const dbmend_format *format;
    const struct schema *schema;
    uint64_t file_size; /* or 0 */
    struct column *columns;
    size_t column_count;

    bool has_ring;
    int64_t capacity;
    int64_t origin, duration;
    /* As stored, so they may disagree. "None" is negative. */
    int64_t min_index, min_position, max_index, max_position;
};

/* Reads the start of a source of this format, which may be NULL. A header that is too damaged says
 * nothing. Fails as dbmend_check does; call header_free either way. */
dbmend_status header_read(struct header *header, const dbmend_source *source,
                          const dbmend_format *format);
void header_free(struct header *header);

/* For a schema. False if memory runs out. */
bool header_add_column(struct header *header, const dbmend_value *name);

/* The time of a table's record. It is no time (`is_time`) if the record has none. */
dbmend_value time_of_index(const struct header *header, int64_t index);

#endif
