/* What a NablaDB entry holds, and where the entries end: old bytes may follow, entries among them.
 */
#include "core/nabladb/entry.h"
#include "repair/nabladb/nabladb.h"

/* That a file has no end tag at its end, beside one that ends in a tag a little off. */
#define NO_LAST_TAG BITS(12)
/* Exactly nine zeros behind a sound entry are seldom anything but the end tag. */
#define PLAIN_TAG BITS(8)
#define ENCLOSURE BITS(12)

enum {
    BEFORE_HEADER,
    IN_ENTRIES
};

enum {
    TYPES,
    NAME_LENGTHS,
    DATA_LENGTHS,
    TEXTS,
    VALUES = TEXTS + TEXT_CONTEXTS, /* by their type */
    CONTEXTS = VALUES + NABLADB_LAST_TYPE * VALUE_CONTEXTS,

    /* More zeros than this are a wiped stretch, not an end tag and the start of leftovers. */
    LONGEST_TAG = 2 * NABLADB_END_TAG,
    LONGEST_HEADLESS_VALUE = 4096,
    /* Bytes that an early end tag pays for, a bit each. */
    MOST_FORGONE = 48,
    SECTORS_MISSING = 2 * SECTOR
};

struct ends {
    uint64_t declared;  /* NOWHERE without a header, or with a size of noise */
    uint64_t confirmed; /* by the checksum; or 0 */
    uint64_t false_end;
    bool has_header;
    bool has_declared_tag;
    bool has_last_tag; /* at the file's end */
    cost price_of_file_end;
    uint64_t found;
    struct stretch mended; /* the last entry that was */
};

static void count_typed(struct content *content, unsigned code, struct bytes value)
{
    enum shape shape = nabladb_type(code)->shape;

    if (shape >= SHAPE_STRING)
        count_number(content, DATA_LENGTHS, value.size);
    if (shape == SHAPE_STRING)
        count_text(content, TEXTS, slice(value, 0, value.size - 1));
    else if (shape == SHAPE_BLOB)
        count_payload(content, value);
    else
        count_value(content, VALUES + (code - 1) * VALUE_CONTEXTS, value);
}

static void list_content(struct content *content, const struct dialect *dialect)
{
    struct bytes entry = content->record;
    uint64_t name_length = load_uint(slice(entry, NABLADB_NAME_LENGTH_AT, 4));
    struct bytes rest = after(entry, NABLADB_ENTRY_HEAD + name_length);

    (void)dialect;
    count_number(content, TYPES, entry.data[0]);
    count_number(content, NAME_LENGTHS, name_length);
    count_text(content, TEXTS, slice(entry, NABLADB_ENTRY_HEAD, name_length - 1));
    if (entry.data[0] != NABLADB_ARRAY) {
        count_typed(content, entry.data[0], rest);
        return;
    }
    while (rest.size) {
        struct bytes value = slice(rest, NABLADB_ELEMENT_HEAD, load_uint(slice(rest, 1, 4)));

        count_typed(content, rest.data[0] - (unsigned)NABLADB_ELEMENT, value);
        rest = after(rest, NABLADB_ELEMENT_HEAD + value.size);
    }
}

static bool dialect_in(int state, struct dialect *dialect)
{
    *dialect = nabladb_syntax.dialects[0];
    return state == IN_ENTRIES;
}

static bool is_stated_end(const struct stream *stream, uint64_t end)
{
    const struct ends *ends = stream->format_data;

    return end == ends->declared || end == ends->confirmed || end == stream->size;
}

/* Leftovers start anywhere in an old entry. Zeros that end a broken one lead to the next, and any
 * others lie in the part of it that is well-formed. */
static bool are_zeros_of_entry(struct stream *stream, struct place_on_path place, size_t zeros)
{
    struct cursor cursor;

    if (stream_probe(stream, place.at + zeros, nabladb_syntax.dialects, &cursor))
        return true;
    (void)stream_probe(stream, place.gap_from, nabladb_syntax.dialects, &cursor);
    return place.gap_from + cursor.at >= place.at + NABLADB_END_TAG;
}

static bool is_end_of_wipe(struct stream *stream, struct place_on_path place)
{
    return place.at - place.gap_from >= LONGEST_TAG
           && all_zero(stream_peek(stream, place.at - LONGEST_TAG, LONGEST_TAG));
}

/* Whether so many zeros are the end tag. The rival is that the entries go on to the file's end. */
static bool is_end_tag(struct stream *stream, struct place_on_path place, size_t zeros)
{
    const struct ends *ends = stream->format_data;
    uint64_t end = place.at + NABLADB_END_TAG;
    bool follows_entry = place.gap_from == NOWHERE;

    /* Where the zeros run on to the declared end, no entry has room in front of that tag. */
    if (is_stated_end(stream, end)
        || (follows_entry
            && (end > ends->declared
                || (place.at + zeros >= ends->declared && zeros < LONGEST_TAG))))
        return true;
    if (zeros >= LONGEST_TAG || place.at < ends->false_end
        || ((ends->has_declared_tag || ends->confirmed == ends->declared) && end < ends->declared))
        return false;
    if (ends->declared == NOWHERE)
        return follows_entry;
    if (!follows_entry
        && (is_end_of_wipe(stream, place) || are_zeros_of_entry(stream, place, zeros)))
        return false;
    return cost_of_move(ends->declared, end)
           <= ends->price_of_file_end + (follows_entry && zeros == NABLADB_END_TAG ? PLAIN_TAG : 0);
}

static void offer_end(struct stream *stream, struct place_on_path place, size_t there)
{
    const struct ends *ends = stream->format_data;
    struct step step =
        stream_framing(stream, place.at, there, patch_zeros(NABLADB_END_TAG), FIX_NABLADB_END_TAG);

    /* The bytes behind it are free, so zeros in a gap would be the cheapest way past any damage. */
    if (place.gap_from != NOWHERE && !is_stated_end(stream, step.to) && step.to < ends->declared)
        step.price += BITS(min_u64(ends->declared - step.to, MOST_FORGONE));
    step.state = PATH_END;
    path_offer(stream->path, step);
}

/* Where the sound entries from `from` on end, if that is near. */
static uint64_t end_of_entries(struct stream *stream, uint64_t from)
{
    struct cursor cursor;
    uint64_t end = from;

    while (end - from < LONGEST_HEADLESS_VALUE
           && stream_probe(stream, end, nabladb_syntax.dialects, &cursor))
        end += cursor.at;
    return end;
}

/* A gap that has passed the declared end, and has not just pushed the last entries behind it. */
static bool has_reached_leftovers(struct stream *stream, struct place_on_path place)
{
    const struct ends *ends = stream->format_data;
    uint64_t pushed_end = ends->declared + (place.at - place.gap_from);

    return place.gap_from < ends->declared && place.at >= ends->declared
           && stream->size > pushed_end + NABLADB_END_TAG
           && end_of_entries(stream, place.at) + NABLADB_END_TAG != pushed_end;
}

/* A whole database that is stored as a value. Its entries are not the file's. */
static void offer_end_of_value(struct stream *stream, struct place_on_path place)
{
    uint64_t end =
        place.at + NABLADB_HEADER + load_uint(stream_peek(stream, place.at + NABLADB_SIZE_AT, 4));

    if (end + NABLADB_END_TAG <= stream->size && nabladb_has_tag_before(stream->plan, end)
        && end <= stream->landmark)
        path_offer(
            stream->path,
            (struct step){.kind = STEP_GAP, .to = end, .state = place.state, .price = ENCLOSURE});
}

static void propose_header(struct stream *stream, struct place_on_path place)
{
    const struct ends *ends = stream->format_data;
    struct patch header = patch_bytes(NABLADB_MAGIC);
    struct cursor cursor;

    header.size = NABLADB_HEADER;
    /* Bytes that were dropped from a header bring the entries forward, into its place. */
    if (ends->has_header && place.at == 0)
        path_offer(stream->path,
                   (struct step){.kind = STEP_FRAMING, .to = NABLADB_HEADER, .state = IN_ENTRIES});
    else if ((!ends->has_header || place.at < NABLADB_HEADER)
             && (place.at == stream->size
                 || stream_probe(stream, place.at, nabladb_syntax.dialects, &cursor)))
        path_offer(stream->path, (struct step){.kind = STEP_FRAMING,
                                               .to = place.at,
                                               .state = IN_ENTRIES,
                                               .closeness = TIE,
                                               .change = {FIX_NEW_HEADER, 0, place.at, 0, header}});
}

/* At the end of a file that was cut, nine bytes of an entry are left as often as any other number.
 */
static bool is_hit_tag(const struct stream *stream, uint64_t at, struct bytes found)
{
    const struct ends *ends = stream->format_data;
    uint64_t end = at + NABLADB_END_TAG;

    return is_stated_end(stream, end)
           && (end == ends->confirmed || end >= ends->declared || nonzero_bytes(found) == 1);
}

static bool propose_framing(struct stream *stream, struct place_on_path place)
{
    if (place.state == BEFORE_HEADER) {
        propose_header(stream, place);
        return false;
    }

    struct bytes ahead = stream_peek(stream, place.at, LONGEST_TAG);
    size_t zeros = leading_zeros(ahead);
    size_t there = (size_t)min_u64(ahead.size, NABLADB_END_TAG);
    bool is_database = starts_with(ahead, NABLADB_MAGIC);
    bool is_hit = is_hit_tag(stream, place.at, slice(ahead, 0, there));
    bool is_all_zero = zeros == ahead.size;
    struct cursor cursor;

    if (zeros >= NABLADB_END_TAG ? is_end_tag(stream, place, zeros) : !there) {
        offer_end(stream, place, there);
        return false;
    }
    if (place.gap_from == NOWHERE) {
        if ((is_all_zero && zeros < NABLADB_END_TAG)
            || (is_hit && !stream_probe(stream, place.at, nabladb_syntax.dialects, &cursor)))
            offer_end(stream, place, there);
    } else if (is_database) {
        offer_end_of_value(stream, place);
    } else if (has_reached_leftovers(stream, place)
               && stream_probe(stream, place.at, nabladb_syntax.dialects, &cursor)) {
        offer_end(stream, place, 0);
        return false;
    }
    return true;
}

static bool may_frame(struct bytes glance)
{
    return glance.data[0] == NABLADB_MAGIC.data[0]
           || leading_zeros(slice(glance, 0, NABLADB_END_TAG + 1)) == NABLADB_END_TAG;
}

/* Where damage took the start of a value, only the end tag of the database in it shows that the
 * entries in front of `end` were inside it. */
static bool is_inner_tag(struct stream *stream, uint64_t end)
{
    return leading_zeros(stream_peek(stream, end, LONGEST_TAG)) == NABLADB_END_TAG
           && !is_end_tag(stream, (struct place_on_path){end, IN_ENTRIES, NOWHERE},
                          NABLADB_END_TAG);
}

/* A mend in front of the gap may be part of it. A longer run of zeros is a wipe. */
static bool holds_tag(struct stream *stream, const struct step *gap)
{
    const struct ends *ends = stream->format_data;
    uint64_t from = ends->mended.end == gap->from ? ends->mended.start : gap->from;

    for (uint64_t at = max_u64(from, gap->from - min_u64(gap->from, SECTOR));
         at < min_u64(gap->to, gap->from + SECTORS_MISSING); at++) {
        uint64_t zeros = stream_zeros(stream, at);

        if (zeros >= NABLADB_END_TAG && zeros < LONGEST_TAG + NABLADB_END_TAG)
            return true;
        at += zeros;
    }
    return false;
}

/* Whether the end tag may have been in the gap, so that the entries from there to `end` are
 * leftovers. */
static bool may_have_taken_tag(struct stream *stream, const struct step *gap, uint64_t end)
{
    const struct ends *ends = stream->format_data;
    uint64_t zeros = stream_zeros(stream, gap->from);
    uint64_t lacking = ends->declared - min_u64(ends->declared, stream->size);
    /* An earlier slip may have brought the leftovers' own tag to the declared end. They start with
     * a part of an entry, which the tag of a database in a value has not behind it. */
    bool may_have_moved_tag = stream->plan->seams.count && gap->to > gap->from + zeros;
    uint64_t inserted = stream->layer->tally.set_aside + gap->to - gap->from;

    if (gap->from < ends->false_end && gap->to + NABLADB_END_TAG > ends->false_end)
        return true;
    if (zeros >= NABLADB_END_TAG && zeros < LONGEST_TAG
        && (may_have_moved_tag || (!ends->has_declared_tag && stream->size != ends->declared)))
        return true;
    if (ends->has_declared_tag)
        return plan_hole_ahead(stream->plan, ends->declared - NABLADB_END_TAG).start
                   < ends->declared
               && gap->to + NABLADB_END_TAG > ends->declared;
    if (ends->declared == NOWHERE)
        return gap->state == IN_ENTRIES && holds_tag(stream, gap);
    if (gap->to < ends->declared
        && ends->declared - gap->to > max_u64(SECTORS_MISSING, 2 * lacking))
        return false;
    if (holds_tag(stream, gap))
        return true;
    /* The gap covers its place; or the entries run on further than inserted bytes can have pushed
     * them; or sectors went missing, but the file falls short by an odd number of bytes. */
    return (gap->from < ends->declared && gap->to + NABLADB_END_TAG > ends->declared)
           || (gap->from < ends->declared && end + NABLADB_END_TAG > ends->declared + inserted)
           || (lacking % SECTOR > LONGEST_TAG && lacking % SECTOR < SECTOR - LONGEST_TAG
               && ends->has_last_tag);
}

/* Whether the header promises more than an end tag behind `at`. */
static bool is_cut(const struct ends *ends, uint64_t at)
{
    return ends->declared != NOWHERE && ends->declared > at + NABLADB_END_TAG;
}

/* The entries behind lost bytes may be those of a value or of the leftovers. */
static void doubt_entries_behind(struct stream *stream, const struct step *loss)
{
    uint64_t end = end_of_entries(stream, loss->to);

    if (is_inner_tag(stream, end))
        stream->accepted.doubt_until = max_u64(stream->accepted.doubt_until, end);
    if (may_have_taken_tag(stream, loss, end))
        stream->accepted.doubt_until = NOWHERE;
}

static void judge_gap(struct stream *stream, const struct step *gap, const struct step *next,
                      struct fix *fix)
{
    const struct ends *ends = stream->format_data;

    (void)next;
    if (gap->state == BEFORE_HEADER && gap->to <= NABLADB_HEADER) {
        *fix = (struct fix){.wording = FIX_NEW_HEADER, .is_guess = true};
    } else if (gap->state == IN_ENTRIES && stream_zeros(stream, gap->from) >= NABLADB_END_TAG) {
        fix->cause = NABLADB_EARLY_END;
    } else if (gap->to == stream->size && is_cut(ends, gap->to)) {
        fix->cause = NABLADB_TRUNCATED;
        fix->ends_early = true;
        fix->lost = 1;
    }
    doubt_entries_behind(stream, gap);
}

static bool write_step(struct stream *stream, const struct step *step)
{
    struct ends *ends = stream->format_data;
    const struct change *change = &step->change;
    bool is_short = step->state == PATH_END && step->to - step->from < NABLADB_END_TAG;

    if (change->wording == FIX_NABLADB_ELEMENTS) {
        nabladb_write_spared_elements(stream, step);
        doubt_entries_behind(stream, step);
        return true;
    }
    if (step->kind == STEP_MENDED)
        ends->mended = (struct stretch){step->from, step->to};
    if (step->state == PATH_END)
        ends->found = step->to;
    if (!is_short || stream->accepted.follows_gap)
        return false;
    /* The zeros that the tag lacks may have moved up into a value that lost as many bytes. */
    if (all_zero(stream_peek(stream, step->from - 1, 1)))
        stream_doubt_last(stream);
    if (!is_cut(ends, step->from))
        return false;
    layer_fix(stream->layer, (struct fix){.wording = FIX_NABLADB_CUT,
                                          .loses_data = true,
                                          .ends_early = true,
                                          .offset = step->from,
                                          .lost = 1,
                                          .record = stream->accepted.count});
    layer_replace(stream->layer, change->at, change->remove, bytes_of(&change->insert));
    return true;
}

static struct ends ends_of(dbmend_plan *plan, struct premises premises)
{
    const struct summary *found = plan_check(plan);
    uint64_t size = plan_top(plan)->size;
    bool has_last_tag = nabladb_has_tag_before(plan, size);
    struct ends ends = {.declared = (uint64_t)NABLADB_HEADER + nabladb_read_seal(plan).size};

    if (found->seen[NABLADB_SIZE_MISMATCH] || found->seen[NABLADB_BAD_END_TAG])
        ends.confirmed = found->data_end;
    /* A file that ends in a tag was not cut; and noise that took the magic took the size too. */
    if (!premises.has_header
        || ((has_last_tag || premises.has_hit_header) && ends.declared / 2 > size + LOOKAHEAD))
        ends.declared = NOWHERE;
    ends.has_header = premises.has_header;
    ends.false_end = premises.false_end;
    ends.has_last_tag = has_last_tag;
    ends.has_declared_tag = nabladb_has_tag_before(plan, ends.declared);
    ends.price_of_file_end =
        has_last_tag || size == ends.declared ? cost_of_move(ends.declared, size) : NO_LAST_TAG;
    return ends;
}

/* Without a size, any number of leftovers is ordinary. An end that is early by whole sectors is
 * where their loss would have put it. */
static uint64_t forgone_by(const struct stream *stream)
{
    const struct ends *ends = stream->format_data;
    uint64_t size = stream->size;

    /* Entries that may be leftovers cost the same. */
    if (ends->declared == NOWHERE)
        return stream->accepted.doubt_until == NOWHERE ? MOST_FORGONE
                                                       : min_u64(size - ends->found, MOST_FORGONE);
    if ((ends->declared - ends->found) % SECTOR == 0)
        return 0;
    return max_u64(min_u64(ends->declared, size), ends->found) - ends->found;
}

void nabladb_search(dbmend_plan *plan, struct premises premises, struct entries *entries)
{
    static const struct stream_rules rules = {
        .contexts = CONTEXTS,
        .list_content = list_content,
        .ending_size = NABLADB_END_TAG,
        .dialect_in = dialect_in,
        .propose_mends = nabladb_propose_mends,
        .propose_framing = propose_framing,
        .may_frame = may_frame,
        .judge_gap = judge_gap,
        .write_step = write_step,
    };
    struct ends ends = ends_of(plan, premises);
    struct stream stream = {.plan = plan,
                            .rules = &rules,
                            .format_data = &ends,
                            .landmark =
                                ends.declared == NOWHERE ? 0 : ends.declared - NABLADB_END_TAG,
                            .has_slipped = premises.has_slipped};
    uint64_t size = plan_top(plan)->size;
    size_t depth = plan->depth;
    /* No step may cross a hole, but the rest of such a header still counts. */
    bool skips_header = ends.has_header && plan_hole_ahead(plan, 0).start < NABLADB_HEADER;

    stream_search(&stream, skips_header
                               ? (struct place_on_path){NABLADB_HEADER, IN_ENTRIES, NOWHERE}
                               : (struct place_on_path){0, BEFORE_HEADER, NOWHERE});
    *entries =
        (struct entries){plan->depth > depth,
                         ends.found,
                         plan_top(plan)->size - (size - ends.found),
                         forgone_by(&stream),
                         ends.declared == NOWHERE ? 0 : distance_u64(ends.declared, ends.found),
                         stream.accepted.changed};
    plan->seams.surplus[0] = ends.found - min_u64(ends.found, ends.declared);
}
