/* Headers, terminators and an appender's magics, and the end of a row whose start is lost. */
#include "repair/dr4/dialects.h"

/* A size that leaves itself out, or a bare magic. */
#define RARE_DIALECT BITS(2)
/* A version or sizer that the rows have to supply, which the oldest version allows. */
#define UNSTATED_DIALECT BITS(12)
/* Rows of another dialect: their header is gone, and happened to lie just in the damage. */
#define LOST_HEADER BITS(48)
/* The same where whole sectors may be missing. */
#define HEADER_IN_SECTOR BITS(28)
/* Behind a terminator. They are only a warning, but no writer leaves them. */
#define EXTRA_ZEROS BITS(4)

/* That a gap ends in a value which holds anything. */
#define ENCLOSURE BITS(12)

enum {
    RAWB_MARK = 15,
    SHORT_SLIP = 16
};

static bool is_in_log(int state)
{
    return state == DR4_IN_LOG || state == DR4_BEHIND_MAGIC;
}

bool dr4_dialect_in(int state, struct dialect *dialect)
{
    bool is_document = state != PATH_END && state < DR4_DIALECTS;

    *dialect = dr4_syntax.dialects[is_document ? state : 0];
    return is_document || is_in_log(state);
}

bool dr4_may_frame(struct bytes glance)
{
    return glance.data[0] == DR4_MAGIC.data[0] || glance.data[0] == RAWB_MARK
           || leading_zeros(slice(glance, 0, DR4_TERMINATOR + 1)) == DR4_TERMINATOR;
}

static void offer_header(struct stream *stream, uint64_t at, struct bytes stated, int number)
{
    struct dialect dialect = dr4_syntax.dialects[number];
    struct patch right = dr4_header_bytes(dialect);

    right.bytes[DR4_RESERVED_AT] = stated.data[DR4_RESERVED_AT];
    if (dialect.unit == 4 && !stated.data[DR4_SIZER_AT])
        right.bytes[DR4_SIZER_AT] = 0;

    bool is_stated =
        starts_with(after(stated, DR4_VERSION_AT), after(bytes_of(&right), DR4_VERSION_AT));
    bool has_version =
        starts_with(after(stated, DR4_VERSION_AT), dr4_version_bytes(dialect.version));
    struct step step =
        stream_framing(stream, at, DR4_HEADER, right, is_stated ? FIX_MAGIC : FIX_DR4_DIALECT);

    if (starts_with(stated, DR4_MAGIC) && has_version && !stated.data[DR4_SIZER_AT])
        step.price = cheaper(step.price, UNSTATED_DIALECT);
    if (!is_stated && starts_with(stated, DR4_MAGIC))
        step.change.cause = dr4_misfit(dr4_stated_version(after(stated, DR4_VERSION_AT)),
                                       stated.data[DR4_SIZER_AT], dialect);
    step.price += dialect.uncounted ? RARE_DIALECT : 0;
    step.state = number;
    path_offer(stream->path, step);
}

static void offer_magic(struct stream *stream, struct place_on_path place)
{
    struct step step =
        stream_framing(stream, place.at, DR4_MAGIC.size, patch_bytes(DR4_MAGIC), FIX_MAGIC);

    step.state = DR4_BEHIND_MAGIC;
    step.price += is_in_log(place.state) ? 0 : RARE_DIALECT;
    path_offer(stream->path, step);
}

static void offer_headers(struct stream *stream, struct place_on_path place)
{
    struct patch stated = patch_bytes(stream_peek(stream, place.at, DR4_HEADER));
    uint32_t outvoted = dr4_outvoted_dialects(stream, place.at + DR4_HEADER);

    for (int number = 0; number < DR4_DIALECTS && stated.size == DR4_HEADER; number++)
        if (!(outvoted >> number & 1))
            offer_header(stream, place.at, bytes_of(&stated), number);
    /* A header that was cut is no log. */
    if (stated.size == DR4_HEADER || stated.size == DR4_MAGIC.size)
        offer_magic(stream, place);
}

/* Whether the gap spans the edge of a sector, or a hole. */
static bool may_lack_sectors(const struct stream *stream, struct place_on_path place)
{
    return place.gap_from != NOWHERE
           && (place.at % SECTOR < place.at - place.gap_from
               || plan_hole_ahead(stream->plan, place.gap_from).start < place.at);
}

/* Whether the gap is a header that has lost or gained a few bytes. */
static bool is_slipped_header(struct stream *stream, struct place_on_path place)
{
    return place.state == DR4_BEHIND_DOCUMENT && place.gap_from != NOWHERE
           && place.at - place.gap_from <= DR4_HEADER + SHORT_SLIP
           && dr4_is_boundary(stream, place.gap_from);
}

static void offer_new_headers(struct stream *stream, struct place_on_path place)
{
    bool is_first = place.state == DR4_BEFORE_HEADER;
    struct patch ending = patch_zeros(place.state <= DR4_IN_LOG ? DR4_TERMINATOR : 0);
    cost price = is_first || is_slipped_header(stream, place) ? ACCIDENT_KIND
                 : may_lack_sectors(stream, place)            ? HEADER_IN_SECTOR
                                                              : LOST_HEADER;
    struct dialects_at found = dr4_count_rows(stream, place.at);
    uint32_t miscounting = is_first && found.most ? dr4_miscounting_dialects(stream, place.at) : 0;

    for (int number = 0; found.most && number < DR4_DIALECTS; number++) {
        const struct dialect *dialect = &dr4_syntax.dialects[number];

        if (number == place.state || found.rows[number] < (is_first ? 1 : TELLING_ROWS)
            || (miscounting >> number & 1))
            continue;

        struct patch header = dr4_header_bytes(*dialect);

        path_offer(stream->path,
                   (struct step){.kind = STEP_FRAMING,
                                 .to = place.at,
                                 .state = number,
                                 /* The dialects are listed with the likeliest first. */
                                 .price = price + number,
                                 .closeness = TIE,
                                 .meets_header = true,
                                 .change = {FIX_NEW_HEADER, 0, place.at, 0,
                                            patch_append(ending, bytes_of(&header))}});
    }
}

/* More zeros are a wiped stretch. So are these, if the file ends in a terminator of its own. */
static bool may_precede_junk(struct stream *stream, uint64_t zeros)
{
    return zeros < (uint64_t)2 * DR4_TERMINATOR && !stream_has_ending(stream);
}

static void offer_terminator(struct stream *stream, struct place_on_path place)
{
    bool follows_gap = place.gap_from != NOWHERE;
    uint64_t zeros = follows_gap ? leading_zeros(stream_peek(stream, place.at, DR4_TERMINATOR))
                                 : stream_zeros(stream, place.at);
    bool ends_here = dr4_is_boundary(stream, place.at + zeros);

    if (follows_gap && !ends_here)
        return;

    size_t there = ends_here ? (size_t)min_u64(zeros, DR4_TERMINATOR) : DR4_TERMINATOR;
    struct step step =
        stream_framing(stream, place.at, there, patch_zeros(DR4_TERMINATOR), FIX_DR4_TERMINATOR);
    bool is_whole = zeros >= DR4_TERMINATOR;

    step.state = DR4_BEHIND_DOCUMENT;
    if (ends_here)
        step.to = place.at + zeros;
    if (ends_here && zeros > DR4_TERMINATOR)
        step.price += EXTRA_ZEROS;
    /* An appender writes no terminator, so a log needs one only in front of a document, and
     * zeros in its midst are none. */
    if (place.state == DR4_IN_LOG
        && (is_whole ? !ends_here
                     : dr4_stated_version(stream_peek(stream, step.to + DR4_VERSION_AT, 3))
                           == DR4_VERSIONS))
        return;
    /* A first byte that is not zero may be all that is left of a row: its size. */
    if (!zeros && step.change.remove)
        step.closeness = TIE;
    if (follows_gap && !zeros)
        step.price = ACCIDENT_KIND;
    step.meets_header = dr4_is_header(stream_peek(stream, step.to, START_GLANCE));
    if (follows_gap
            ? is_whole || !zeros
            : ends_here
                  || (is_whole ? may_precede_junk(stream, zeros)
                               : step.to == place.at + there && dr4_is_boundary(stream, step.to)))
        path_offer(stream->path, step);
}

/* What speaks against the bytes from `at` to `end` being one value: a row that is broken or
 * runs over its end, or other bytes behind its rows, which the rival story has to call noise. */
static cost price_as_value(struct stream *stream, uint64_t at, uint64_t end,
                           const struct dialect *dialect)
{
    struct cursor cursor;

    if (dr4_is_header(stream_peek(stream, at, START_GLANCE)))
        return 0;
    while (at < end && stream_probe(stream, at, dialect, &cursor))
        at += cursor.at;
    if (at > end || (at < end && cursor.plausible))
        return IMPOSSIBLE;
    return stream_gap_price(stream, end - at);
}

/* A rawb that holds rows, the fields behind it and the stop byte. Those rows are not the file's. */
static void offer_end_of_row(struct stream *stream, struct place_on_path place,
                             const struct dialect *dialect)
{
    size_t most = (size_t)min_u64(LOOKAHEAD, probe_allowance(&stream->prober, place.at));
    uint64_t value_at = place.at + 1 + 4;
    struct cursor cursor;
    size_t end = 0;

    if (!dr4_is_header(stream_peek(stream, value_at, START_GLANCE))
        && !stream_probe(stream, value_at, dialect, &cursor))
        return;
    /* The last bytes of a row that has slipped a little may read as a mark and a size. */
    (void)stream_probe(stream, place.gap_from, dialect, &cursor);
    if (place.gap_from + cursor.claimed + SHORT_SLIP - value_at <= (uint64_t)2 * SHORT_SLIP)
        return;

    struct bytes view = stream_peek(stream, place.at, most);
    uint64_t value_end = place.at + dr4_field_size(view, dialect->version);

    for (size_t size; (size = dr4_field_size(after(view, end), dialect->version)) > 0;)
        end += size;
    stream->prober.spent += end;
    /* The zeros of a wipe would pass for a stop byte and a terminator. */
    if (!end || end >= view.size || view.data[end]
        || !(dr4_rows_in(stream, place.at + end + 1, dialect)
             || dr4_ends_document(stream, place.at + end + 1)))
        return;

    cost price = ENCLOSURE + price_as_value(stream, value_at, value_end, dialect);

    if (price < IMPOSSIBLE)
        path_offer(stream->path, (struct step){.kind = STEP_GAP,
                                               .to = place.at + end + 1,
                                               .state = place.state,
                                               .price = price});
}

static void propose_outside_document(struct stream *stream, struct place_on_path place)
{
    struct bytes glance = stream_peek(stream, place.at, START_GLANCE);

    if (!glance.size)
        path_offer(stream->path,
                   (struct step){.kind = STEP_FRAMING, .to = place.at, .state = PATH_END});
    else if (place.gap_from == NOWHERE ? dr4_is_near_magic(glance) : dr4_is_header(glance))
        offer_headers(stream, place);
    else
        offer_new_headers(stream, place);
}

static bool propose_behind_gap(struct stream *stream, struct place_on_path place,
                               const struct dialect *dialect, bool is_rawb)
{
    unsigned rows = dr4_count_rows(stream, place.at).rows[is_in_log(place.state) ? 0 : place.state];

    if (place.state == DR4_BEHIND_MAGIC)
        return rows;
    if (!rows)
        offer_terminator(stream, place);
    if (!rows && is_rawb)
        offer_end_of_row(stream, place, dialect);
    /* A header was in the gap, or in bytes that are missing. One row may fit two dialects. */
    if (rows < TELLING_ROWS)
        offer_new_headers(stream, place);
    return rows;
}

bool dr4_propose_framing(struct stream *stream, struct place_on_path place)
{
    struct dialect dialect;
    struct cursor cursor;

    if (!dr4_dialect_in(place.state, &dialect)) {
        propose_outside_document(stream, place);
        return false;
    }

    struct bytes glance = stream_peek(stream, place.at, DR4_MAGIC.size);
    bool is_rawb = glance.size && glance.data[0] == RAWB_MARK;
    bool starts_run = is_in_log(place.state) && starts_with(glance, DR4_MAGIC);

    if (is_in_log(place.state) && !glance.size) {
        path_offer(stream->path,
                   (struct step){.kind = STEP_FRAMING, .to = place.at, .state = PATH_END});
        return false;
    }
    if (is_in_log(place.state) && dr4_is_near_magic(glance))
        offer_magic(stream, place);
    if (place.gap_from != NOWHERE)
        return propose_behind_gap(stream, place, &dialect, is_rawb);
    if (stream_probe(stream, place.at, &dialect, &cursor))
        return true;
    if (place.state != DR4_BEHIND_MAGIC)
        offer_terminator(stream, place);
    /* A whole magic is no row's size gone wrong. */
    return !starts_run;
}
