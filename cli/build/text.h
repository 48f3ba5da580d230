/* Text on its way into a builder, with the line that each record came from. */
#ifndef CLI_BUILD_TEXT_H
#define CLI_BUILD_TEXT_H

#include <dbmend/build.h>

#include "cli/text/lines.h"

#define LONGEST_LINE ((size_t)128 << 20)

enum {
    MOST_BUILD_WARNINGS = 3
};

struct build_result {
    /* After DBMEND_OK. The bytes are the builder's. */
    const void *data;
    size_t size;
    uint64_t records;
    size_t warning_count;
    struct build_warning {
        uint64_t line, column;
        const char *text;
    } warnings[MOST_BUILD_WARNINGS];

    /* After DBMEND_BAD_RECORD. The key and the reason may quote the text, so escape them. */
    uint64_t line;
    uint64_t column;    /* a character of JSON or a cell of CSV, from 1; or 0 */
    bool is_past_limit; /* the text may be right, but it is too much */
    char key[128];
    char reason[384];
};

struct build_text {
    dbmend_builder *builder;
    struct build_result *result;
    struct line_reader lines;
    /* The first line of each record, the header included: a builder may blame any at the end. */
    uint64_t *starts;
    size_t count;
};

void build_text_open(struct build_text *text, dbmend_builder *builder, dbmend_read_fn *read,
                     void *source, struct build_result *result);

/* Finishes the builder unless `status` is a failure, and fills in the result. Fails with
 * DBMEND_BAD_RECORD, DBMEND_NO_MEMORY or DBMEND_READ_FAILED. */
dbmend_status build_text_close(struct build_text *text, dbmend_status status);

/* As next_line, but it refuses a zero byte. `*status` tells the end from a failure. */
bool build_next_line(struct build_text *text, dbmend_status *status);

/* Call it before a record's values go to the builder. Fails with DBMEND_NO_MEMORY. */
dbmend_status build_start_record(struct build_text *text, uint64_t line);

/* Returns DBMEND_BAD_RECORD. */
__attribute__((format(printf, 4, 5))) dbmend_status
build_refuse(struct build_text *text, uint64_t line, uint64_t column, const char *reason, ...);

/* Each warning is given once, for its first place. */
void build_warn(struct build_text *text, uint64_t line, uint64_t column, const char *warning);

/* The characters in so many bytes of UTF-8. */
uint64_t count_characters(const char *text, size_t size);

#endif
