/* The same bytes as each kind of source. */
#ifndef FUZZ_ORACLES_FEED_H
#define FUZZ_ORACLES_FEED_H

#include "core/source.h"
#include "fuzz/oracles/require.h"

enum feed_kind {
    FEED_BUFFER,
    FEED_READER,
    FEED_STREAM
};

struct feed {
    struct bytes rest;
    struct dice dice;
    size_t largest_piece;
    dbmend_source *source;
};

/* The feed must stay where it is. A stream comes in pieces whose sizes follow from `seed`. */
void feed_open(struct feed *feed, enum feed_kind kind, struct bytes file, uint64_t seed);
void feed_close(struct feed *feed);

/* Mostly far below the size of a record. */
size_t small_window(struct dice *dice);

/* The same for a scan, which may repair a few bytes into a table of megabytes, and read that. */
static inline size_t window_for_scan(struct dice *dice)
{
    return 64 + small_window(dice);
}

/* The same, but a large file is seldom cut into more than 16 pieces: each takes a read. */
size_t window_for(struct dice *dice, size_t size);

#endif
