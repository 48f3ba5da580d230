/* A probe is a parse that reports nothing. Probes have a budget that keeps their total linear in
 * the size of the file. */
#ifndef CORE_STREAM_PROBE_H
#define CORE_STREAM_PROBE_H

#include "core/stream/syntax.h"

enum {
    /* How far a probe looks past the record in question. */
    LOOKAHEAD = 64 << 10,
    /* What a probe may still examine when the budget is spent. */
    LEAST_ALLOWANCE = 256,
    TELLING_CHAIN = 96
};

struct prober {
    struct decoder *decoder;
    const struct syntax *syntax;
    uint64_t spent; /* bytes examined by probes */
};

/* The most that one probe at `offset` may examine. It falls below the limit on a record only in
 * input that looks almost valid again and again. */
size_t probe_allowance(const struct prober *prober, uint64_t offset);

/* Parses the record at `offset` from at most `most` bytes, free of charge. */
bool parse_at(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
              struct cursor *cursor);

void probe_charge(struct prober *prober, const struct cursor *cursor);

/* Like parse_at, within the allowance and charged to it. */
bool probe(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
           struct cursor *cursor);

/* Whether a record, an ending or a header stands at `offset`: evidence that a record ends there. */
bool probe_boundary(struct prober *prober, uint64_t offset, const struct dialect *dialect);

struct chain {
    struct dialect dialect;
    unsigned records;
    unsigned misfits; /* the records that the rival dialect rejects */
    uint64_t end;
    uint64_t checked; /* its bytes, but for those from a value on that may hold anything */
};

/* Even as one record with nothing sound around it, it is no chance. */
static inline bool is_long_chain(const struct chain *chain)
{
    return chain->checked >= TELLING_CHAIN;
}

/* The first few records from `offset`. `rival` may be NULL. */
struct chain probe_chain(struct prober *prober, uint64_t offset, const struct dialect *dialect,
                         const struct dialect *rival, unsigned most_records);

/* The longest chain among the dialects. With `allowed`, only among those whose bit is set. */
struct chain best_chain(struct prober *prober, uint64_t offset, const struct dialect *rival,
                        const uint32_t *allowed);

#endif
