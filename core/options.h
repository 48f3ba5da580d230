#ifndef CORE_OPTIONS_H
#define CORE_OPTIONS_H

#include <dbmend/core.h>

struct format;

/* The fastest code that a check may use, if the processor has what it needs. */
enum code_path {
    PATH_PLAIN, /* only the plain decoders */
    PATH_PORTABLE,
    PATH_BEST
};

struct dbmend_options {
    const struct format *format;
    const struct format *named_format; /* what the file's name suggests */
    bool strict;
    bool known_only;
    bool reseal;
    unsigned threads;
    size_t max_record;
    uint64_t max_growth;

    dbmend_finding_fn *on_finding;
    void *finding_context;
    dbmend_record_fn *on_record;
    void *record_context;
    dbmend_field_fn *on_field;
    void *field_context;

    const dbmend_range *unread;
    size_t unread_count;

    const dbmend_source *reference;
    const dbmend_source *const *copies;
    size_t copy_count;
    dbmend_read_at_fn *scratch_read;
    bool (*scratch_write)(void *context, uint64_t offset, const void *data, size_t size);
    void *scratch_context;

    /* How far past leading zeros a magic or records are looked for. Detection reads this much at
     * once, so the fuzzers turn it down to make the window move in a small file. */
    size_t detection_reach;

    /* What a reader with offsets of 32 bits can address. Tests turn it down. */
    uint64_t addressable;

    /* None of these changes a result. Tests turn them down to reach every path on small input. */
    size_t window_size; /* bytes in one read */
    size_t span_size;   /* bytes in one thread's share of a large source */
    size_t plan_memory; /* bytes that a plan keeps before it uses scratch space */
    enum code_path path;
};

/* A copy of `options`; the defaults for NULL. */
dbmend_options options_or_defaults(const dbmend_options *options);

#endif
