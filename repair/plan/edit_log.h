/* Edits in the order of their offsets, at a few bytes each. */
#ifndef REPAIR_PLAN_EDIT_LOG_H
#define REPAIR_PLAN_EDIT_LOG_H

#include <dbmend/repair.h>

#include "repair/plan/spool.h"

/* Where the inserted bytes are. */
enum origin {
    FROM_LOG,   /* behind the edit */
    FROM_INPUT, /* at `from` */
    FROM_RESULT
};

struct edit {
    dbmend_edit span;
    enum origin origin;
    uint64_t from;
    uint64_t fix;
};

/* A place in a log: behind some edit. */
struct log_mark {
    uint64_t at;
    uint64_t input_end;
    uint64_t result_end;
};

struct edit_log {
    struct spool spool;
    uint64_t count;
    struct log_mark end;
    struct log_mark *marks; /* one in front of every `stride` edits */
    size_t mark_count;
    size_t mark_capacity;
    uint64_t stride;
};

void edit_log_open(struct edit_log *log, struct store *store);
void edit_log_free(struct edit_log *log);

/* The edit starts no sooner than the last one ended. `literal` is read for FROM_LOG. */
void edit_log_append(struct edit_log *log, const struct edit *edit, const uint8_t *literal);

struct edit_reader {
    struct spool_reader bytes;
    struct log_mark mark;
    struct edit edit;
    bool has_edit;
};

/* Starts at an edit before which the result has no more than `result_offset` bytes. */
void edit_reader_open(struct edit_reader *reader, const struct edit_log *log,
                      uint64_t result_offset);
void edit_reader_next(struct edit_reader *reader);

static inline uint64_t edit_result_size(const struct edit *edit)
{
    return edit->span.insert + edit->span.zeros;
}

#endif
