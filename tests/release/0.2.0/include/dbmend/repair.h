/* Repairs databases. The rules at the top of core.h hold here too. */
#ifndef DBMEND_REPAIR_H
#define DBMEND_REPAIR_H

#include <dbmend/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Lends the header of a sibling CYDB table to one that lost its own; NULL for none. The source
 * stays the caller's, and must outlive each dbmend_repair that uses it. Cannot fail. */
DBMEND_API void dbmend_options_set_reference(dbmend_options *options,
                                             const dbmend_source *reference);

#define DBMEND_MOST_COPIES 8

/* Names other copies of the same database: older, newer, or damaged elsewhere. Each in turn lends
 * what the input has lost, where the two agree around that place. The array and its sources stay
 * the caller's, and must outlive each dbmend_repair that uses them; it may be NULL if `count` is 0.
 * Fails with DBMEND_BAD_ARGUMENT for a stream, or for more than DBMEND_MOST_COPIES. */
DBMEND_API dbmend_status dbmend_options_set_copies(dbmend_options *options,
                                                   const dbmend_source *const *copies,
                                                   size_t count);

/* Stores all of `data` at `offset`, or returns false. */
typedef bool dbmend_write_at_fn(void *context, uint64_t offset, const void *data, size_t size);

/* Gives a plan somewhere, such as a temporary file, for what does not fit in a few MiB. Without it
 * a plan stays in memory. One plan at a time may use `context`, which must outlive it.
 * Cannot fail. */
DBMEND_API void dbmend_options_set_scratch(dbmend_options *options, dbmend_read_at_fn *read_at,
                                           dbmend_write_at_fn *write_at, void *context);

typedef struct dbmend_plan dbmend_plan;

/* Creates `*plan`: edits to `input` whose result has passed a check. `input` must outlive the plan
 * and stay unchanged. `options` may be NULL; its callbacks are given the input's findings, records
 * and fields. Fails as dbmend_check does, or with DBMEND_SCRATCH_FAILED, DBMEND_GROWTH_LIMIT,
 * DBMEND_BAD_REFERENCE, or DBMEND_BAD_ARGUMENT for a stream; and then sets `*plan` to NULL. */
DBMEND_API dbmend_status dbmend_repair(const dbmend_source *input, const dbmend_options *options,
                                       dbmend_plan **plan);
DBMEND_API void dbmend_plan_free(dbmend_plan *plan);

typedef enum dbmend_verdict {
    DBMEND_UNCHANGED = 0,
    DBMEND_REPAIRED = 1, /* nothing was lost and nothing guessed */
    DBMEND_SALVAGED = 2, /* data was lost, or something was guessed */
    DBMEND_FAILED = 3    /* no valid result can be made */
} dbmend_verdict;

typedef struct dbmend_outcome {
    dbmend_verdict verdict;
    const dbmend_report *input;
    const dbmend_source *result; /* the repaired bytes, to read or check; NULL if it failed */
    const char *failure;         /* why it failed, and what may help; otherwise NULL */
    uint64_t records_kept;       /* the mended, doubtful and borrowed ones among them */
    uint64_t records_mended;
    uint64_t records_lost; /* at least: bytes that are set aside may have held more */
    uint64_t bytes_set_aside;
    bool ends_early;             /* the input was cut, so what followed cannot be known */
    uint64_t records_doubtful;   /* among those kept */
    uint64_t bytes_lost;         /* among those set aside, the ones that may have held records */
    const dbmend_format *format; /* the result's; a converted input may show none */
    uint64_t records_borrowed;   /* among those kept */
} dbmend_outcome;

/* What the plan comes to. It belongs to the plan, `result` included. Cannot fail. */
DBMEND_API const dbmend_outcome *dbmend_plan_outcome(const dbmend_plan *plan);

typedef enum dbmend_state {
    DBMEND_INTACT = 0,
    DBMEND_MENDED = 1,   /* changed, and one answer fits */
    DBMEND_DOUBTFUL = 2, /* its content, or its index in a table, may not be what was written */
    DBMEND_LOST = 3,     /* nulls that stand in for a table's record that is gone */
    DBMEND_BORROWED = 4  /* taken from another copy, whole or in part */
} dbmend_state;

/* Sets `*state` to that of a record of the result, counted from 0 in the order in which a check
 * gives them, and `*count` to how many records from it on share that state: 0 past the last.
 * Fails with DBMEND_SCRATCH_FAILED. */
DBMEND_API dbmend_status dbmend_plan_state(const dbmend_plan *plan, uint64_t record,
                                           dbmend_state *state, uint64_t *count);

typedef enum dbmend_confidence {
    DBMEND_GUESSED = 0,  /* several answers fit */
    DBMEND_INFERRED = 1, /* the format's redundancy leaves one answer */
    DBMEND_PROVEN = 2    /* a stored checksum confirms it */
} dbmend_confidence;

typedef struct dbmend_fix {
    const dbmend_code *code;
    dbmend_confidence confidence;
    bool loses_data;
    uint64_t offset; /* the input's bytes from its first edit to its last */
    uint64_t length;
    const char *message; /* printable ASCII */
    /* Of a loss among records that follow one another: how many of the result's come before it. */
    uint64_t record;
    uint64_t records_lost;    /* at least */
    const dbmend_value *name; /* of the first record lost, as DBMEND_TEXT; or NULL */
    uint64_t bytes_lost;      /* that may have held records; 0 if a record only loses a part */
    size_t copy;              /* the one that lent its bytes, counted from 1; or 0 */
} dbmend_fix;

/* Replaces `remove` bytes at `offset` of the input with `insert` bytes, then `zeros` zero bytes.
 * The inserted bytes are those at `result_offset` of the result. Edits do not overlap. */
typedef struct dbmend_edit {
    uint64_t offset;
    uint64_t remove;
    uint64_t result_offset;
    uint64_t insert;
    uint64_t zeros;
} dbmend_edit;

typedef bool dbmend_fix_fn(void *context, const dbmend_fix *fix);
typedef bool dbmend_edit_fn(void *context, const dbmend_edit *edit);

/* Calls `on_fix` for each fix, and after it `on_edit` for each of its edits; either may be NULL.
 * Where two fixes touch the same bytes, one of them carries the edit. A plan that failed has no
 * fixes. Fails with DBMEND_STOPPED or DBMEND_SCRATCH_FAILED. */
DBMEND_API dbmend_status dbmend_plan_walk(const dbmend_plan *plan, dbmend_fix_fn *on_fix,
                                          dbmend_edit_fn *on_edit, void *context);

#ifdef __cplusplus
}
#endif

#endif
