/* Checks and reads Commando CDB, NablaDB, CYDB and dr4 databases.
 *
 * These rules hold for every dbmend header, unless a function says otherwise.
 * - Ownership: an object that a function creates is the caller's, and has a _free function that
 *   accepts NULL. A const pointer that is returned is static, or lives as long as the object it
 *   came from. What a callback is given lives until the callback returns.
 * - Failure: damage in a database is a result, not a failure. A function fails only as its comment
 *   says, and then leaves nothing to free. Pointer arguments must not be NULL.
 * - Threads: the library has no global state. Any number of threads may share an object that they
 *   all pass as const. Callbacks run on the calling thread.
 * - Growth: a struct that the library hands out may gain members at its end, and an enum values.
 */
#ifndef DBMEND_CORE_H
#define DBMEND_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define DBMEND_API __attribute__((visibility("default")))
#else
#define DBMEND_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum dbmend_status {
    DBMEND_OK = 0,
    DBMEND_NO_MEMORY = 1,
    DBMEND_READ_FAILED = 2,    /* a source's callback failed */
    DBMEND_SCRATCH_FAILED = 3, /* a scratch callback failed */
    DBMEND_STOPPED = 4,        /* a callback returned false */
    DBMEND_RECORD_LIMIT = 5,   /* see DBMEND_OPTION_MAX_RECORD */
    DBMEND_GROWTH_LIMIT = 6,   /* see DBMEND_OPTION_MAX_GROWTH */
    DBMEND_BAD_ARGUMENT = 7,
    DBMEND_BAD_REFERENCE = 8, /* see dbmend_options_set_reference */
    DBMEND_BAD_RECORD = 9     /* see dbmend_builder_error */
} dbmend_status;

/* The library's version, as "major.minor.patch". Cannot fail. */
DBMEND_API const char *dbmend_version(void);

/* A phrase for a status. Cannot fail. */
DBMEND_API const char *dbmend_status_text(dbmend_status status);

/* ---- Formats and finding codes ---- */

typedef struct dbmend_format {
    const char *name;      /* "nabladb" */
    const char *title;     /* "NablaDB" */
    const char *extension; /* ".ndb" */
} dbmend_format;

/* The formats, counted from 0; NULL past the last. */
DBMEND_API const dbmend_format *dbmend_format_at(size_t index);

typedef enum dbmend_severity {
    DBMEND_WARNING = 0, /* the data is whole, but the file is irregular */
    DBMEND_ERROR = 1    /* the format's own reader fails, or returns wrong or incomplete data */
} dbmend_severity;

typedef struct dbmend_code {
    const char *name; /* "nabladb.crc-mismatch"; stable across releases */
    dbmend_severity severity;
    const char *summary;     /* a phrase */
    const char *explanation; /* what it means, and what the format's own reader does with it */
    const char *remedy;      /* what repair does */
} dbmend_code;

/* The finding codes, counted from 0; NULL past the last. The order may change between releases. */
DBMEND_API const dbmend_code *dbmend_code_at(size_t index);

/* ---- Sources ---- */

typedef struct dbmend_source dbmend_source;

/* Fills all of `buffer` from `offset`, or returns false. Called from several threads at once if
 * DBMEND_OPTION_THREADS is above 1. */
typedef bool dbmend_read_at_fn(void *context, uint64_t offset, void *buffer, size_t size);

/* Reads the next bytes, up to `size`, and sets `*got`: 0 at the end. False on failure. */
typedef bool dbmend_read_fn(void *context, void *buffer, size_t size, size_t *got);

/* Each returns NULL if memory runs out. `data` and `context` stay the caller's, and must outlive
 * the source. A stream is used up by one check, on one thread, and cannot be repaired. */
DBMEND_API dbmend_source *dbmend_source_from_buffer(const void *data, size_t size);
DBMEND_API dbmend_source *dbmend_source_from_reader(dbmend_read_at_fn *read_at, void *context,
                                                    uint64_t size);
DBMEND_API dbmend_source *dbmend_source_from_stream(dbmend_read_fn *read, void *context);
DBMEND_API void dbmend_source_free(dbmend_source *source);

/* The number of bytes in a source; UINT64_MAX for a stream. Cannot fail. */
DBMEND_API uint64_t dbmend_source_size(const dbmend_source *source);

/* Copies bytes out of a source. Fails with DBMEND_READ_FAILED, DBMEND_SCRATCH_FAILED (the result
 * of a plan), or DBMEND_BAD_ARGUMENT for a stream or a range that leaves the source. */
DBMEND_API dbmend_status dbmend_source_read(const dbmend_source *source, uint64_t offset,
                                            void *buffer, size_t size);

/* ---- Records ---- */

typedef enum dbmend_kind {
    DBMEND_NULL = 0,
    DBMEND_BOOL = 1,   /* as.boolean */
    DBMEND_INT = 2,    /* as.integer */
    DBMEND_UINT = 3,   /* as.natural */
    DBMEND_FLOAT = 4,  /* as.real, stored in single precision */
    DBMEND_DOUBLE = 5, /* as.real */
    DBMEND_TEXT = 6,   /* as.bytes: untrusted, not NUL-terminated, not always UTF-8 */
    DBMEND_BYTES = 7,  /* as.bytes */
    DBMEND_OBJECT = 8, /* its members follow, up to a DBMEND_END */
    DBMEND_LIST = 9,   /* its items follow, up to a DBMEND_END */
    DBMEND_END = 10
} dbmend_kind;

/* One step through a record, which has the shape of a line of `dbmend dump`. Callers fill this
 * struct for a builder, so it never grows. */
typedef struct dbmend_value {
    dbmend_kind kind;
    bool is_time;    /* an integer that counts seconds since 1970 */
    const char *key; /* its name in the enclosing object; otherwise NULL */
    union {
        bool boolean;
        int64_t integer;
        uint64_t natural;
        double real;
        struct {
            const char *data;
            size_t size;
        } bytes;
    } as;
} dbmend_value;

typedef struct dbmend_record {
    bool is_header; /* comes first, and holds what a builder needs besides the records */
    uint64_t offset;
    uint64_t length;
} dbmend_record;

/* Every callback returns true to go on, and false to stop with DBMEND_STOPPED. */
typedef bool dbmend_value_fn(void *context, const dbmend_value *value);
typedef bool dbmend_record_fn(void *context, const dbmend_record *record);

/* Calls `visit` for each value, from the record's DBMEND_OBJECT to its DBMEND_END. Only for use
 * inside the callback that was given `record`. Fails with DBMEND_STOPPED. */
DBMEND_API dbmend_status dbmend_record_walk(const dbmend_record *record, dbmend_value_fn *visit,
                                            void *context);

/* A run of bytes with one meaning. */
typedef struct dbmend_field {
    uint64_t offset;
    uint64_t length;
    const char *where; /* "entry[2].name" */
    const dbmend_value *value;
    const char *note; /* what a number stands for, such as a type's name; or NULL */
} dbmend_field;

typedef bool dbmend_field_fn(void *context, const dbmend_field *field);

/* ---- Checking ---- */

/* The strings are printable ASCII, and never hold text from the file. */
typedef struct dbmend_finding {
    const dbmend_code *code;
    uint64_t offset; /* offset + length never passes the end of the file */
    uint64_t length; /* 0 where bytes are missing */
    const char *where;
    const char *message;
    const char *expected;     /* or NULL */
    const char *found;        /* or NULL */
    const dbmend_value *name; /* the record's name, as DBMEND_TEXT; or NULL */
} dbmend_finding;

typedef bool dbmend_finding_fn(void *context, const dbmend_finding *finding);

typedef struct dbmend_options dbmend_options;

typedef enum dbmend_option {
    DBMEND_OPTION_STRICT = 0,     /* 1: look for names used twice; repair also clears warnings */
    DBMEND_OPTION_THREADS = 1,    /* threads for one large source; 1 unless set */
    DBMEND_OPTION_MAX_RECORD = 2, /* bytes in one record, 1 KiB to 1 GiB; 16 MiB unless set */
    DBMEND_OPTION_KNOWN_ONLY = 3, /* 1: skip a source with neither a known magic nor a known name */
    DBMEND_OPTION_RESEAL = 4,     /* 1: repair keeps the content, and recomputes the checksum */
    DBMEND_OPTION_MAX_GROWTH = 5  /* bytes that repair may add; 64 MiB unless set */
} dbmend_option;

/* Options at their defaults, or NULL if memory runs out. */
DBMEND_API dbmend_options *dbmend_options_new(void);
DBMEND_API void dbmend_options_free(dbmend_options *options);

/* Fails with DBMEND_BAD_ARGUMENT for an unknown option, or a value outside its range. */
DBMEND_API dbmend_status dbmend_options_set(dbmend_options *options, dbmend_option option,
                                            uint64_t value);

/* Reads the source as the format of this name; NULL detects it. Fails with DBMEND_BAD_ARGUMENT. */
DBMEND_API dbmend_status dbmend_options_set_format(dbmend_options *options, const char *name);

/* The file's name, as a last hint at its format; or NULL. It may end as a copy's does: ".1",
 * ".bak", "~" or a date. It is not kept. Cannot fail. */
DBMEND_API void dbmend_options_set_file_name(dbmend_options *options, const char *file_name);

typedef struct dbmend_range {
    uint64_t offset;
    uint64_t length;
} dbmend_range;

/* Names the bytes of the source that were never read, as from a failing disk. They are damage,
 * whatever they hold: a check reports each range as file.unread, in place of the findings that
 * touch it, and a repair keeps no record that does. `ranges` stays the caller's, and must outlive
 * its use; it may be NULL if `count` is 0. Fails with DBMEND_BAD_ARGUMENT for an empty range, or
 * one that starts before the last has ended. */
DBMEND_API dbmend_status dbmend_options_set_unread(dbmend_options *options,
                                                   const dbmend_range *ranges, size_t count);

/* Each sets a callback, or with NULL removes it, and cannot fail. Findings come in the order in
 * which they are found, fields record by record, as the file has them. CYDB records come oldest
 * first, except from a stream, which gives them in the file's order. */
DBMEND_API void dbmend_options_on_finding(dbmend_options *options, dbmend_finding_fn *callback,
                                          void *context);
DBMEND_API void dbmend_options_on_record(dbmend_options *options, dbmend_record_fn *callback,
                                         void *context);
DBMEND_API void dbmend_options_on_field(dbmend_options *options, dbmend_field_fn *callback,
                                        void *context);

typedef struct dbmend_report {
    const dbmend_format *format; /* NULL if unknown: a finding says why, unless it was skipped */
    const char *dialect;         /* "" if the format is unknown */
    bool skipped;                /* by DBMEND_OPTION_KNOWN_ONLY */
    uint64_t size;
    uint64_t records; /* those that are well-formed as they stand */
    uint64_t errors;
    uint64_t warnings;
} dbmend_report;

/* Reads a source to its end, going on past damage, and creates `*report`. `options` may be NULL.
 * Fails with DBMEND_NO_MEMORY, DBMEND_READ_FAILED, DBMEND_SCRATCH_FAILED (the result of a plan),
 * DBMEND_STOPPED or DBMEND_RECORD_LIMIT, and then sets `*report` to NULL. */
DBMEND_API dbmend_status dbmend_check(const dbmend_source *source, const dbmend_options *options,
                                      dbmend_report **report);
DBMEND_API void dbmend_report_free(dbmend_report *report);

#ifdef __cplusplus
}
#endif

#endif
