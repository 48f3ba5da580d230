#include "core/stream/search.h"

enum {
    /* An ending, or the zeros that a record may start with. */
    KEPT_BEHIND = 16,
    /* What it takes to believe that a header between two dialects is lost. */
    OTHER_DIALECT_RECORDS = 3,
    OTHER_DIALECT_STRANGERS = 2,
    /* A longer run of records is not given up on the evidence of a few zeros. */
    LONGEST_HEADLESS_VALUE = 4096
};

/* Where the records from `at` stop, or first reach `goal`. */
static uint64_t follow(struct walk *walk, uint64_t at, uint64_t goal)
{
    struct cursor cursor;

    while (at < goal && probe(&walk->prober, at, &walk->dialect, SIZE_MAX, &cursor))
        at += cursor.at;
    return at;
}

static bool may_start_at(struct walk *walk, uint64_t at)
{
    return walk->prober.syntax->may_start(walk_peek(walk, at, START_GLANCE));
}

/* A record that lost bytes may claim to end in or past the zeros that end a file, or a document. */
static bool is_last_ending(struct walk *walk, uint64_t at)
{
    const struct syntax *syntax = walk->prober.syntax;
    struct bytes glance = walk_peek(walk, at, syntax->ending_size + START_GLANCE);
    struct bytes behind = after(glance, syntax->ending_size);

    return leading_zeros(glance) == syntax->ending_size
           && (!behind.size || (syntax->is_landmark && syntax->is_landmark(behind)));
}

uint64_t search_inside(struct walk *walk, uint64_t from, uint64_t end, uint64_t mended_at)
{
    enum sequel least = mended_at != NOWHERE ? SEQUEL_SOUND : SEQUEL_PLAUSIBLE;

    for (uint64_t at = from; at < end; at++) {
        uint64_t stop = may_start_at(walk, at) ? follow(walk, at, end) : at;

        if (stop == at)
            continue;
        if (stop > end    ? probe_sequel(&walk->prober, stop, &walk->dialect) >= least
            : stop == end ? at >= mended_at
                          : is_last_ending(walk, stop))
            return at;
        if (stop <= end)
            at = stop - 1;
    }
    return NOWHERE;
}

uint64_t search_swallowed(struct walk *walk)
{
    return walk->previous == NOWHERE ? NOWHERE
                                     : search_inside(walk, walk->previous + 1, walk->at, NOWHERE);
}

static void note_enclosure(struct walk *walk, struct search *search, uint64_t at)
{
    struct prober *prober = &walk->prober;

    if (at < search->frame_end)
        return;

    size_t most = (size_t)min_u64(LOOKAHEAD, probe_allowance(prober, at));
    struct cursor cursor = cursor_over(walk_peek(walk, at, most));
    size_t size = prober->syntax->enclosure(&cursor, &walk->dialect);

    probe_charge(prober, &cursor);
    if (size && probe_sequel(prober, at + size, &walk->dialect) == SEQUEL_SOUND) {
        search->frame_end = at + size;
        search->is_frame_loose = false;
    }
}

/* The tail of a damaged name can read as a shorter one, which breaks the order. */
static bool keeps_order(struct walk *walk, const struct search *search, uint64_t at,
                        const struct cursor *cursor)
{
    /* One that follows the end of a record is merely out of order. */
    return !walk->dialect.ordered || cursor->name_size >= walk->last_name_size
           || (at > search->from && walk->prober.syntax->ends_record(walk_peek(walk, at - 1, 1)));
}

/* What damage leaves of a name, or of any bytes ahead of zeros, can read as a whole record. */
static bool is_remnant(struct walk *walk, const struct search *search, uint64_t at,
                       const struct cursor *cursor)
{
    if (!cursor->name_at)
        return false;
    if (cursor->name_size)
        return at == search->bad_letter
               && at + cursor->name_at + cursor->name_size == search->broken_name_end;
    return leading_zeros(walk_peek(walk, at + cursor->at, KEPT_BEHIND))
           > walk->prober.syntax->ending_size;
}

static bool shows_lost_header(struct walk *walk, const struct chain *chain)
{
    return chain->strangers >= OTHER_DIALECT_STRANGERS
           && (chain->records >= OTHER_DIALECT_RECORDS
               || probe_sequel(&walk->prober, chain->end, &chain->dialect) == SEQUEL_SOUND);
}

/* Among many dialects, one record can be chance. More that start inside it show that it was. */
static bool is_outrun(struct walk *walk, uint64_t start, const struct chain *chain)
{
    uint64_t end = min_u64(chain->end, start + START_GLANCE);

    if (chain->records > 1
        || probe_sequel(&walk->prober, chain->end, &chain->dialect) == SEQUEL_SOUND)
        return false;
    for (uint64_t at = start + 1; at < end; at++) {
        struct chain inner =
            may_start_at(walk, at) ? best_chain(&walk->prober, at, NULL, NULL) : (struct chain){0};

        if (inner.records > 1 && inner.end > chain->end)
            return true;
    }
    return false;
}

static bool is_other_dialect(struct walk *walk, const struct search *search, struct found *found)
{
    if (!search->any_dialect
        && (walk->prober.syntax->dialect_count == 1
            || probe_allowance(&walk->prober, found->at) == LEAST_ALLOWANCE))
        return false;

    struct chain chain = best_chain(&walk->prober, found->at, &walk->dialect, NULL);

    if (search->any_dialect ? chain.records == 0 || is_outrun(walk, found->at, &chain)
                            : !shows_lost_header(walk, &chain))
        return false;
    found->dialect = chain.dialect;
    return true;
}

/* Records inside a value stop short of its record's end; real ones run up to it. */
static bool runs_out_of_frame(struct walk *walk, const struct search *search, struct found *found)
{
    uint64_t end = follow(walk, found->at, search->frame_end);
    bool reaches_end = end >= search->frame_end || (end > found->at && is_last_ending(walk, end));

    if (reaches_end && found->at != search->frame_payload
        && (!search->is_frame_loose
            || probe_sequel(&walk->prober, end, &walk->dialect) == SEQUEL_SOUND))
        return true;
    found->at =
        max_u64(found->at, (search->is_frame_loose ? end : min_u64(end, search->frame_end)) - 1);
    return false;
}

/* Whether there are records from `at`, and they are not leftovers behind the search's limit. */
static bool goes_on(struct walk *walk, const struct search *search, uint64_t at, size_t ending)
{
    uint64_t end = follow(walk, at, search->limit == NOWHERE ? at + 1 : at + LOOKAHEAD);

    return end > at && (search->limit == NOWHERE || end + ending == search->limit);
}

/* Where damage took the start of a value, only its end shows that these records were inside it. */
static bool ends_like_value(struct walk *walk, const struct search *search, struct found *found)
{
    const struct syntax *syntax = walk->prober.syntax;

    if (!syntax->closes_value)
        return false;

    uint64_t end = follow(walk, found->at, found->at + LONGEST_HEADLESS_VALUE);
    size_t zeros = leading_zeros(walk_peek(walk, end, KEPT_BEHIND));

    if (end >= found->at + LONGEST_HEADLESS_VALUE || !syntax->closes_value(zeros, &walk->dialect)
        || !goes_on(walk, search, end + zeros, zeros))
        return false;
    found->at = end + zeros - 1;
    return true;
}

/* Whether a record starts at found->at. If not, that may move on past the bytes of a value. */
static bool is_record(struct walk *walk, const struct search *search, struct found *found)
{
    struct cursor cursor;
    bool parses =
        !search->any_dialect && probe(&walk->prober, found->at, &walk->dialect, SIZE_MAX, &cursor);

    if (parses && is_remnant(walk, search, found->at, &cursor))
        return false;
    if (found->at < search->frame_end)
        return (parses || search->any_dialect) && runs_out_of_frame(walk, search, found);
    if (parses)
        return keeps_order(walk, search, found->at, &cursor)
               && !ends_like_value(walk, search, found);
    return is_other_dialect(walk, search, found);
}

static size_t zeros_before(struct walk *walk, uint64_t from, uint64_t at)
{
    size_t count = (size_t)min_u64(at - from, KEPT_BEHIND);
    struct bytes behind = walk_peek(walk, at - count, count);
    size_t zeros = 0;

    while (zeros < behind.size && behind.data[behind.size - 1 - zeros] == 0)
        zeros++;
    return zeros;
}

static enum landing scan(struct walk *walk, struct search *search, struct found *found)
{
    const struct syntax *syntax = walk->prober.syntax;
    struct decoder *decoder = walk->prober.decoder;

    for (; found->at < search->limit; found->at++) {
        window_release(&decoder->window, found->at - min_u64(found->at, KEPT_BEHIND));

        struct bytes glance = walk_peek(walk, found->at, START_GLANCE);
        size_t zeros = leading_zeros(glance);

        if (!glance.size || !decoder_running(decoder))
            return LANDED_ON_END;
        if (zeros > KEPT_BEHIND) {
            found->at = min_u64(found->at + zeros - KEPT_BEHIND, search->limit) - 1;
            continue;
        }
        if (found->at >= search->frame_end && syntax->is_landmark && syntax->is_landmark(glance))
            return LANDED_ON_HEADER;

        bool may_enclose = syntax->enclosure && syntax->may_enclose(glance.data[0]);

        if (syntax->may_start(glance) && is_record(walk, search, found))
            return LANDED_ON_RECORD;
        if (may_enclose)
            note_enclosure(walk, search, found->at);
    }
    found->at = max_u64(search->from, search->limit);
    return LANDED_ON_LIMIT;
}

struct found search_records(struct walk *walk, struct search search)
{
    struct found found = {.at = search.from, .dialect = walk->dialect};

    found.landing = scan(walk, &search, &found);
    found.zeros_before = zeros_before(walk, search.from, found.at);
    return found;
}
