#include "core/stream/probe.h"

enum {
    CREDIT_PER_BYTE = 48,
    CREDIT_IN_RECORDS = 4,
    COST_OF_PROBE = 16,

    FIRST_VIEW = 512,
    /* Enough rows that one of them shows which types a dialect has. */
    LONGEST_CHAIN = 64
};

size_t probe_allowance(const struct prober *prober, uint64_t offset)
{
    uint64_t limit = prober->decoder->options->max_record;
    uint64_t earned = CREDIT_IN_RECORDS * max_u64(limit, LOOKAHEAD) + CREDIT_PER_BYTE * offset;

    return (size_t)min_u64(limit,
                           max_u64(earned - min_u64(earned, prober->spent), LEAST_ALLOWANCE));
}

bool parse_at(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
              struct cursor *cursor)
{
    for (size_t count = (size_t)min_u64(FIRST_VIEW, most);;) {
        struct bytes view = slice(window_view(&prober->decoder->window, offset, count), 0, most);

        /* In place, since the copy of a cursor that was just written stalls the processor. */
        memset(cursor, 0, sizeof *cursor);
        cursor->view.data = view.data;
        cursor->view.size = view.size;

        bool parsed = prober->syntax->parse(cursor, dialect);

        if (cursor->out_of_memory)
            decoder_fail(prober->decoder, DBMEND_NO_MEMORY);
        if (!cursor->wanted || view.size < count || view.size == most)
            return parsed;
        count = (size_t)min_u64(2 * (uint64_t)view.size, most);
    }
}

void probe_charge(struct prober *prober, const struct cursor *cursor)
{
    prober->spent += COST_OF_PROBE + cursor->at + cursor->examined;
}

bool probe(struct prober *prober, uint64_t offset, const struct dialect *dialect, size_t most,
           struct cursor *cursor)
{
    bool parsed = parse_at(prober, offset, dialect,
                           (size_t)min_u64(most, probe_allowance(prober, offset)), cursor);

    probe_charge(prober, cursor);
    return parsed;
}

bool probe_boundary(struct prober *prober, uint64_t offset, const struct dialect *dialect)
{
    const struct syntax *syntax = prober->syntax;
    struct window *window = &prober->decoder->window;
    struct cursor cursor;

    if (!window_peek(window, offset - 1, 1).size)
        return false;

    struct bytes glance = window_peek(window, offset, START_GLANCE);

    return !glance.size || (syntax->is_ending && syntax->is_ending(glance))
           || (syntax->is_header && syntax->is_header(glance))
           || probe(prober, offset, dialect, LOOKAHEAD, &cursor);
}

struct chain probe_chain(struct prober *prober, uint64_t offset, const struct dialect *dialect,
                         const struct dialect *rival, unsigned most_records)
{
    struct chain chain = {.dialect = *dialect, .end = offset};
    struct cursor cursor;

    while (chain.records < most_records && chain.end - offset < LOOKAHEAD
           && probe(prober, chain.end, dialect, SIZE_MAX, &cursor)) {
        size_t size = cursor.at;

        chain.checked += cursor.payload ? cursor.payload : size;
        chain.misfits += rival && !probe(prober, chain.end, rival, size, &cursor);
        chain.records++;
        chain.end += size;
    }
    return chain;
}

struct chain best_chain(struct prober *prober, uint64_t offset, const struct dialect *rival,
                        const uint32_t *allowed)
{
    const struct syntax *syntax = prober->syntax;
    struct chain best = {.dialect = syntax->dialects[0], .end = offset};
    uint32_t tried = allowed ? *allowed : UINT32_MAX;

    if (syntax->fitting_dialects)
        tried &=
            syntax->fitting_dialects(window_peek(&prober->decoder->window, offset, START_GLANCE));
    for (size_t i = 0; i < syntax->dialect_count && best.records < LONGEST_CHAIN; i++) {
        if (!(tried >> i & 1))
            continue;

        struct chain chain =
            probe_chain(prober, offset, &syntax->dialects[i], rival, LONGEST_CHAIN);

        if (chain.records > best.records)
            best = chain;
    }
    return best;
}
