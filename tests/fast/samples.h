/* Files of every format and dialect, and what a check makes of them. */
#ifndef TESTS_FAST_SAMPLES_H
#define TESTS_FAST_SAMPLES_H

#include <stdatomic.h>

#include "tests/bench/records.h"
#include "tests/support/run.h"
#include "tests/support/test.h"

enum {
    /* Detection reads the start of a file on the calling thread. A file of this size goes on. */
    PAST_DETECTION = 100000
};

/* What a maker has made, as scrap. The maker is then empty. */
struct bytes finish(struct maker *maker);

/* A copy that ends where readable memory does. The next call reuses the memory. */
uint8_t *at_end_of_memory(struct bytes run);

/* Of the 18, by its number. */
struct dialect dr4_dialect(size_t number);

/* Valid files of about `size` bytes. */
typedef struct bytes sample_fn(struct maker *maker, size_t size);
sample_fn cdb_sample;
sample_fn nabladb_sample;
sample_fn dr4_sample;
sample_fn cydb_sample;

/* A NablaDB file with these entries. */
struct bytes nabladb_around(struct bytes entries);

/* A file for a reader that threads may share. */
struct shared_file {
    struct bytes content;
    uint64_t unreadable; /* a read of this byte fails, unless it is 0 */
    atomic_size_t bytes_read;
};

dbmend_source *source_of_shared(struct shared_file *file);

/* The status, the report and all that each finding says. It frees the source. */
const char *transcript(dbmend_source *source, dbmend_options options);

/* Windows and spans so small that a file of a few KiB has many. */
dbmend_options small_options(enum code_path path, unsigned threads);

#endif
