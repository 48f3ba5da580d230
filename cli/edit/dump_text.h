/* Reads the text that `dump` prints, as people edit it, and builds its database. */
#ifndef CLI_EDIT_DUMP_TEXT_H
#define CLI_EDIT_DUMP_TEXT_H

#include <dbmend/build.h>

struct build_result {
    /* After DBMEND_OK. The bytes are the builder's. */
    const void *data;
    size_t size;
    uint64_t records;

    /* After DBMEND_BAD_RECORD. The key and the reason may quote the text, so escape them. */
    uint64_t line;
    uint64_t column;    /* 0 unless the JSON itself is wrong */
    bool is_past_limit; /* the text may be right, but it is too much */
    char key[128];
    char reason[384];
};

/* Both finish a new `builder`. They fail with DBMEND_BAD_RECORD or DBMEND_NO_MEMORY, and the first
 * also with DBMEND_READ_FAILED. */
dbmend_status build_from_stream(dbmend_builder *builder, dbmend_read_fn *read, void *source,
                                struct build_result *result);
dbmend_status build_from_text(dbmend_builder *builder, const void *text, size_t size,
                              struct build_result *result);

#endif
