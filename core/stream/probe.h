/* Trial parses, on a budget that keeps their total linear in the size of the file. */
#ifndef CORE_STREAM_PROBE_H
#define CORE_STREAM_PROBE_H

#include "core/stream/syntax.h"

enum {
    /* How far a trial looks past the record in question. */
    LOOKAHEAD = 64 << 10,
    /* What a trial may still examine when the budget is spent. */
    LEAST_ALLOWANCE = 256
};

struct prober {
    struct decoder *decoder;
    const struct syntax *syntax;
    uint64_t spent; /* bytes examined by trials */
};

/* The most that one trial at `offset` may examine. It falls below the limit on a record only in
 * input that looks almost valid again and again. */
size_t probe_allowance(const struct prober *prober, uint64_t offset);

/* Parses the record at `offset` from at most `most` bytes, free of charge. */
bool parse_at(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
              struct cursor *cursor);

void probe_charge(struct prober *prober, const struct cursor *cursor);

/* Like parse_at, within the allowance and charged to it. */
bool probe(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
           struct cursor *cursor);

enum sequel {
    SEQUEL_NOISE,
    SEQUEL_PLAUSIBLE, /* a record starts, but is not whole */
    SEQUEL_SOUND      /* a record, an ending or a header */
};

/* What stands at `offset`: evidence that a record ends there. */
enum sequel probe_sequel(struct prober *prober, uint64_t offset, const struct dialect *dialect);

struct chain {
    struct dialect dialect;
    unsigned records;
    unsigned strangers; /* the records that the rival dialect rejects */
    uint64_t end;
};

/* The first few records from `offset`. `rival` may be NULL. */
struct chain probe_chain(struct prober *prober, uint64_t offset, const struct dialect *dialect,
                         const struct dialect *rival, unsigned most_records);

/* The longest chain among the dialects. With `allowed`, only among those whose bit is set. */
struct chain best_chain(struct prober *prober, uint64_t offset, const struct dialect *rival,
                        const uint32_t *allowed);

#endif
