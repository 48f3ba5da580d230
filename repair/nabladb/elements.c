/* An array that was hit keeps the elements that were not. */
#include "core/nabladb/entry.h"
#include "core/utf8.h"
#include "repair/nabladb/nabladb.h"

/* Where nothing else is amiss, a wrong count is the likelier. */
#define ELEMENTS_LOST BITS(12)

enum {
    MOST_RUNS = 4,
    LONGEST_ARRAY = 64 << 10,
    /* What a lost element may have taken up, beyond twice the longest that is left. */
    SLACK = 32
};

/* The runs of well-formed elements in an array, from its start. */
struct runs {
    uint64_t stored; /* the count */
    size_t first_at;
    size_t count;
    struct {
        size_t start;
        size_t end;
        bool lacks_nul; /* its last element */
        uint64_t kept;  /* elements so far */
        size_t skipped; /* bytes so far */
    } list[MOST_RUNS];
};

bool nabladb_is_entry(struct bytes run)
{
    struct cursor cursor = cursor_over(slice(run, 0, START_GLANCE));

    return nabladb_syntax.may_start(run)
           && (nabladb_syntax.parse(&cursor, nabladb_syntax.dialects) || cursor.name_at);
}

/* The size of a string element of which only the NUL is wrong; or 0. If the text goes on to a NUL
 * in front of more, it has gained bytes, and half a name is not a name. */
static size_t size_without_nul(struct bytes run, uint8_t identifier)
{
    const struct value_type *type = nabladb_type(identifier - (unsigned)NABLADB_ELEMENT);
    uint64_t length = load_uint(slice(run, 1, 4));
    struct bytes text = slice(run, NABLADB_ELEMENT_HEAD, min_u64(length, SECTOR) + SLACK);
    const uint8_t *nul = memchr(text.data, 0, text.size);
    size_t before_nul = nul ? (size_t)(nul - text.data) : text.size;
    struct bytes rest = slice(run, NABLADB_ELEMENT_HEAD + before_nul + 1, START_GLANCE);

    if (!type || type->shape != SHAPE_STRING || length < 2 || before_nul < length
        || run.data[0] != identifier || utf8_prefix(slice(text, 0, length - 1)) != length - 1)
        return 0;
    if (nul && utf8_prefix(slice(text, 0, before_nul)) == before_nul
        && (nabladb_element_size(rest) || nabladb_is_entry(rest)))
        return 0;
    return NABLADB_ELEMENT_HEAD + (size_t)length;
}

/* Elements behind damage are this array's only if it has room for them, and for the bytes between.
 */
static struct runs find_runs(struct bytes array)
{
    struct runs runs = {.stored = load_uint(slice(array, NABLADB_DATA_LENGTH_AT, 4)),
                        .first_at = NABLADB_ENTRY_HEAD
                                    + (size_t)load_uint(slice(array, NABLADB_NAME_LENGTH_AT, 4))};
    uint64_t kept = 0;
    size_t skipped = 0;
    size_t longest = 0;

    for (size_t at = runs.first_at; at < array.size && runs.count < MOST_RUNS;) {
        size_t start = at;
        uint8_t identifier = array.data[runs.count ? runs.list[0].start : at];

        for (size_t size; at < array.size && array.data[at] == identifier
                          && (size = nabladb_element_size(after(array, at))) > 0;
             at += size, kept++)
            longest = (size_t)max_u64(longest, size);

        /* Only its place, at the start or behind a whole element, shows that it is one. */
        size_t unended = kept < runs.stored && (at > start || at == runs.first_at)
                             ? size_without_nul(after(array, at), identifier)
                             : 0;

        at += unended;
        kept += unended > 0;
        if (kept > runs.stored
            || skipped > (runs.stored - kept) * (longest ? 2 * longest : SECTOR) + SLACK)
            break;
        if (at > start) {
            runs.list[runs.count].start = start;
            runs.list[runs.count].end = at;
            runs.list[runs.count].lacks_nul = unended > 0;
            runs.list[runs.count].kept = kept;
            runs.list[runs.count++].skipped = skipped;
        }
        if (nabladb_is_entry(after(array, at)) || skipped > SECTOR + SLACK)
            break;
        at += !unended;
        skipped += !unended;
    }
    return runs;
}

/* The elements behind an end tag that is in its place are leftovers. */
static struct bytes view_of_array(struct stream *stream, uint64_t at)
{
    uint64_t size = min_u64(LONGEST_ARRAY, probe_allowance(&stream->prober, at));

    if (stream->landmark > at && stream->landmark - at < size
        && nabladb_has_tag_before(stream->plan, stream->landmark + NABLADB_END_TAG))
        size = stream->landmark - at + NABLADB_END_TAG;
    return stream_peek(stream, at, (size_t)size);
}

void nabladb_propose_spared_elements(struct mender *mender)
{
    struct stream *stream = mender->stream;
    uint64_t at = mender->place.at;
    struct runs runs = find_runs(view_of_array(stream, at));

    mender->view = stream_peek(stream, at, mender->view.size);
    stream->prober.spent += SECTOR + (runs.count ? runs.list[runs.count - 1].end : 0);
    for (size_t i = 0; i < runs.count; i++)
        propose_step(mender,
                     (struct step){.kind = STEP_MENDED,
                                   .to = at + runs.list[i].end,
                                   .state = mender->place.state,
                                   .price = stream->accident + ELEMENTS_LOST
                                            + stream_gap_price(stream, runs.list[i].skipped),
                                   .closeness = TIE,
                                   .cut_before = runs.list[i].skipped ? 0 : at + runs.list[i].end,
                                   .runs_into_gap = true,
                                   .change = {.wording = FIX_NABLADB_ELEMENTS}});
}

void nabladb_write_spared_elements(struct stream *stream, const struct step *step)
{
    struct runs runs = find_runs(stream_peek(stream, step->from, (size_t)(step->to - step->from)));

    if (!runs.count)
        return;

    uint64_t kept = runs.list[runs.count - 1].kept;
    struct patch count = patch_number(kept, 4);
    struct patch stored = patch_number(runs.stored, 4);

    layer_fix(stream->layer, (struct fix){.wording = FIX_NABLADB_ELEMENTS,
                                          .numbers = {kept, runs.stored, stream->accepted.count},
                                          .is_guess = true,
                                          .loses_data = true,
                                          .is_within_record = true,
                                          .offset = step->from,
                                          .set_aside = runs.list[runs.count - 1].skipped,
                                          .record = stream->accepted.count});
    layer_rewrite(stream->layer, step->from + NABLADB_DATA_LENGTH_AT, bytes_of(&stored),
                  bytes_of(&count));
    for (size_t i = 0, end = runs.first_at; i < runs.count; end = runs.list[i++].end) {
        layer_zero(stream->layer, step->from + end, runs.list[i].start - end, 0);
        if (runs.list[i].lacks_nul)
            layer_zero(stream->layer, step->from + runs.list[i].end - 1, 1, 1);
    }
    plan_note_seam(stream->plan, step->from, step->to);
}
