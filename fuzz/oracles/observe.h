/* Checks a source, requires all that the public header promises of each callback, and keeps
 * hashes of what it saw, so that two checks can be compared. */
#ifndef FUZZ_ORACLES_OBSERVE_H
#define FUZZ_ORACLES_OBSERVE_H

#include "fuzz/oracles/feed.h"

enum interest {
    SEE_FINDINGS = 1,
    SEE_RECORDS = 2,
    SEE_FIELDS = 4
};

struct observation {
    dbmend_status status;
    bool is_stream;
    dbmend_report report; /* without its dialect; zeros after a failure */
    uint64_t dialect;
    uint64_t findings;
    uint64_t fields;
    uint64_t header;
    uint64_t records;    /* their values and places, in order */
    uint64_t record_set; /* the same, in any order */
    uint64_t contents;   /* their values only, in any order */
    uint64_t records_seen;
};

/* `size` is that of the source, even if it is a stream. `interests` is a set of enum interest. */
struct observation observe(const dbmend_source *source, size_t size, dbmend_options options,
                           unsigned interests);
struct observation observe_bytes(struct bytes file, dbmend_options options, unsigned interests);

/* Requires the same status, report and findings. `a` is not of a stream. */
void require_same_findings(const struct observation *a, const struct observation *b);

/* Requires the same header, records and fields, of two checks with the same interests. */
void require_same_records(const struct observation *a, const struct observation *b);

/* A record's values, without the keys that say only how it is stored. */
struct record_hash {
    uint64_t all;
    uint64_t timeless; /* also without a ring's index and time */
    bool is_gap;       /* a slot of nothing but nulls */
};

/* False if the fuse stopped the walk. */
bool hash_record(const dbmend_record *record, struct record_hash *hash);

#endif
