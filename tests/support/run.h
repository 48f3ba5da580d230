/* Runs a check or a repair, and puts what comes of it into text that a test can compare. */
#ifndef TESTS_SUPPORT_RUN_H
#define TESTS_SUPPORT_RUN_H

#include <dbmend/repair.h>

#include "tests/support/scrap.h"

enum delivery {
    FROM_BUFFER,
    FROM_READER,
    FROM_PIPE
};

/* What is 0 keeps its default. */
struct job {
    struct bytes input;
    const char *format;
    const char *file_name;
    bool strict;
    bool reseal;
    bool known_only;
    struct bytes reference;
    struct bytes copies[2];
    dbmend_range unread[2];
    uint64_t max_record;
    uint64_t max_growth;
    uint64_t addressable;

    enum delivery delivery;
    size_t window;
    size_t pipe_chunk;
    size_t plan_memory; /* beyond it, the plan goes to scratch space */

    bool wants_records;
    bool wants_fields;
};

#define CHECK(...) run_check((struct job){.input = __VA_ARGS__})
#define REPAIR(...) run_repair((struct job){.input = __VA_ARGS__})

struct seen_record {
    size_t offset;
    size_t length;
    const char *text; /* {name='a' type='byte' value=7} */
};

struct checked {
    dbmend_status status;
    dbmend_report report;
    const char *format;   /* "" if it is unknown */
    const char *findings; /* "cdb.empty-name 12+1, ...": each code, offset and length */
    const char *details;  /* the rest of each, a line apiece: where|expected|found|name|message */
    const char *fields;   /* "12+1 entry[0].command_length=2", a line apiece */
    const char *header;
    const struct seen_record *records;
    size_t record_count;
    uint64_t findings_end;
};

struct repaired {
    struct job job;
    dbmend_status status;
    dbmend_outcome outcome; /* without its input and result */
    struct bytes result;
    struct bytes replayed; /* the input with the edits applied; no data if they do not apply */
    /* "salvaged: CODE guessed lossy 12-3+0a+4z, ...": the verdict, then each fix with its edits.
     * That edit replaces 3 bytes at 12 with the byte 0a and 4 zeros. */
    const char *plan;
    const char *claims; /* the same without the edits */
    const char *messages;
    size_t fixes[DBMEND_PROVEN + 1]; /* by their confidence */
    size_t lossy_fixes;
    size_t cures; /* fixes for a warning */
    uint64_t last_fix_offset;
    const char *states; /* "mended 1, doubtful 3-4, lost 5-9"; "" if all records are intact */
    const uint8_t *record_states; /* a dbmend_state for each record that the plan has one for */
    size_t state_count;
};

/* Free it with dbmend_source_free. */
dbmend_source *source_for(const struct job *job);

/* Free them with dbmend_options_free. The reference, the copies and the scratch space are left out.
 */
dbmend_options *options_for(const struct job *job);

struct checked run_check(struct job job);
struct repaired run_repair(struct job job);

/* The text of each record, a line apiece. */
const char *records_text(const struct checked *checked);

#endif
