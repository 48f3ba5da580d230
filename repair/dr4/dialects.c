#include "repair/dr4/dialects.h"

enum {
    VOTING_BYTES = 1024
};

bool dr4_is_near_magic(struct bytes glance)
{
    return glance.size >= DR4_MAGIC.size && differences(glance, DR4_MAGIC) <= 1;
}

bool dr4_is_boundary(struct stream *stream, uint64_t at)
{
    return at == stream->size || dr4_is_near_magic(stream_peek(stream, at, DR4_MAGIC.size));
}

bool dr4_ends_document(struct stream *stream, uint64_t at)
{
    uint64_t zeros = stream_zeros(stream, at);

    return zeros == DR4_TERMINATOR
           || (zeros ? zeros > DR4_TERMINATOR && dr4_is_boundary(stream, at + zeros)
                     : at == stream->size);
}

unsigned dr4_rows_in(struct stream *stream, uint64_t at, const struct dialect *dialect)
{
    struct cursor cursor;
    unsigned count = 0;

    for (; count < TELLING_ROWS && stream_probe(stream, at, dialect, &cursor); count++)
        at += cursor.at;
    return count && dr4_ends_document(stream, at) ? TELLING_ROWS : count;
}

struct dialects_at dr4_count_rows(struct stream *stream, uint64_t at)
{
    struct dialects_at *known = stream->format_data;

    /* Each open gap asks this at the same place. */
    if (known->at == at)
        return *known;

    uint32_t fitting = dr4_syntax.fitting_dialects(stream_peek(stream, at, START_GLANCE));

    *known = (struct dialects_at){.at = at};
    for (; fitting; fitting &= fitting - 1) {
        int number = __builtin_ctz(fitting);

        known->rows[number] = (uint8_t)dr4_rows_in(stream, at, &dr4_syntax.dialects[number]);
        known->most = (uint8_t)max_u64(known->most, known->rows[number]);
    }
    return *known;
}

/* The dialects are listed in pairs that differ only in whether a size counts itself. */
static int twin_of(int number)
{
    return number ^ 1;
}

/* A long first row would leave the others no say. */
static uint64_t start_of_vote(struct stream *stream, uint64_t at)
{
    struct dialects_at first = dr4_count_rows(stream, at);
    struct cursor cursor;

    for (int number = 0; number < DR4_DIALECTS && first.most < TELLING_ROWS; number++)
        if (first.rows[number] && stream_probe(stream, at, &dr4_syntax.dialects[number], &cursor))
            return at + cursor.at;
    return at;
}

uint32_t dr4_miscounting_dialects(struct stream *stream, uint64_t first)
{
    struct dialects_at found = {0};
    uint64_t from = start_of_vote(stream, first);
    /* A hole may hide the next document's header, so a sound first row counts for more. */
    uint64_t end = min_u64(from + VOTING_BYTES,
                           from > first ? plan_hole_ahead(stream->plan, from).start : NOWHERE);
    uint32_t set = 0;

    for (uint64_t at = from; at < end && found.most < TELLING_ROWS; at++) {
        struct bytes glance = stream_peek(stream, at, START_GLANCE);

        if (!glance.size || starts_with(glance, DR4_MAGIC))
            break;
        if (dr4_syntax.may_start(glance))
            found = dr4_count_rows(stream, at);
    }
    for (int number = 0; number < DR4_DIALECTS; number++)
        if (found.rows[number] < TELLING_ROWS && found.rows[twin_of(number)] == TELLING_ROWS)
            set |= UINT32_C(1) << number;
    return set;
}

/* The first row is broken, but its size leads to sound ones. */
static bool has_rows_behind_first(struct stream *stream, uint64_t at, const struct dialect *dialect)
{
    struct cursor first;

    return !stream_probe(stream, at, dialect, &first) && first.claimed && first.claimed < LOOKAHEAD
           && dr4_rows_in(stream, at + first.claimed, dialect) == TELLING_ROWS;
}

uint32_t dr4_outvoted_dialects(struct stream *stream, uint64_t at)
{
    struct dialects_at first = dr4_count_rows(stream, at);
    uint32_t miscounting = dr4_miscounting_dialects(stream, at);
    uint32_t set = 0;

    for (int number = 0; number < DR4_DIALECTS; number++) {
        int twin = twin_of(number);
        /* Where no rows agree, the first decides. */
        bool has_rival =
            first.most == TELLING_ROWS || (first.rows[twin] && !(miscounting >> twin & 1));

        if ((miscounting >> number & 1 || (has_rival && !first.rows[number]))
            && !has_rows_behind_first(stream, at, &dr4_syntax.dialects[number]))
            set |= UINT32_C(1) << number;
    }
    return set;
}
