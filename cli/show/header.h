/* What a header record says about a table, for the formats whose header says anything. */
#ifndef CLI_SHOW_HEADER_H
#define CLI_SHOW_HEADER_H

#include <dbmend/core.h>

struct field_name {
    size_t size;
    char text[UINT8_MAX];
    bool has_no_bytes; /* in a slot */
};

/* Starts as zeros. */
struct table_header {
    struct field_name *names;
    size_t name_count;

    bool has_ring;
    int64_t capacity;
    int64_t origin, duration;
    /* As stored, so they may disagree. "None" is negative. */
    int64_t min_index, min_position, max_index, max_position;
};

/* False if memory runs out. */
bool table_header_read(struct table_header *header, const dbmend_record *record);
void table_header_free(struct table_header *header);

#endif
