/* What a scan needs to know of a format whose records follow one another. */
#ifndef CORE_STREAM_SYNTAX_H
#define CORE_STREAM_SYNTAX_H

#include "core/stream/cursor.h"

/* One way to write a format's records. Each format uses the members that it needs. */
struct dialect {
    uint8_t version;
    uint8_t unit;      /* bytes in a size field */
    uint8_t uncounted; /* bytes that a size leaves out */
    bool ordered;      /* no name is shorter than the one before */
};

enum {
    /* The bytes that may_start, is_header and is_ending are given, unless the file ends. */
    START_GLANCE = 272
};

struct skimmer;

struct syntax {
    const char *record_name;
    enum code cut_code;       /* the file ends inside a record */
    enum code overrun_code;   /* a record claims to pass the end of the file, yet others follow */
    enum code duplicate_code; /* for records that have names */
    /* The candidates for records without a header, the likeliest first. */
    const struct dialect *dialects;
    size_t dialect_count;

    /* The plain decoder. What it rejects in a short view, it rejects alike in a longer one. */
    bool (*parse)(struct cursor *cursor, const struct dialect *dialect);
    /* These two are given only a record that has been accepted, and so judge nothing. */
    size_t (*size_of)(struct bytes rest, const struct dialect *dialect);
    void (*describe)(struct bytes record, const struct dialect *dialect, struct emitter *out);
    /* A quick test that every record of every dialect passes. */
    bool (*may_start)(struct bytes glance);
    /* The same for each dialect: a bit for each that passes. May be NULL. */
    uint32_t (*fitting_dialects)(struct bytes glance);
    /* Whether the records may end here. NULL if only the end of the file ends them. */
    bool (*is_ending)(struct bytes glance);
    /* Whether a new header starts here. May be NULL. */
    bool (*is_header)(struct bytes glance);
    /* Chooses a fast path for the skimmer's dialect. */
    void (*prepare_skim)(struct skimmer *skimmer, enum code_path path);
};

#endif
