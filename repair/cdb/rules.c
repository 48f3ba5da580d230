/* What a CDB entry holds, and what may stand before, between and behind the entries. */
#include "core/cdb/entry.h"
#include "repair/cdb/cdb.h"

#define OUT_OF_ORDER BITS(12)
/* A header other than the current one. */
#define OLD_HEADER BITS(2)

enum {
    COMMAND_LENGTHS,
    LIST_SIZES,
    COMMANDS,
    PACKAGES = COMMANDS + TEXT_CONTEXTS,
    CONTEXTS = PACKAGES + TEXT_CONTEXTS
};

static void list_content(struct content *content, const struct dialect *dialect)
{
    struct bytes entry = content->record;
    struct bytes list = after(entry, entry.data[0] + CDB_FRAMING - 1U);

    (void)dialect;
    count_number(content, COMMAND_LENGTHS, entry.data[0]);
    count_text(content, COMMANDS, slice(entry, 1, entry.data[0]));
    count_number(content, LIST_SIZES, list.size);
    count_text(content, PACKAGES, slice(list, 0, list.size - 2));
}

static bool dialect_in(int state, struct dialect *dialect)
{
    *dialect = cdb_syntax.dialects[0];
    dialect->ordered = state >= CDB_ORDERED;
    return state != CDB_BEFORE_HEADER;
}

static void follow_entry(struct step *step, struct bytes entry)
{
    /* An ETX is also the length of three letters, so that is no sign of another entry. */
    step->cut_before -= step->kind == STEP_RECORD;
    /* Nor is the end of a long command, in which any letter may pass for a length. */
    if (step->change.wording == FIX_CDB_COMMAND_LENGTH)
        step->cut_before = 0;
    if (step->state < CDB_ORDERED)
        return;
    if (CDB_ORDERED + entry.data[0] < step->state)
        step->price += OUT_OF_ORDER;
    step->state = CDB_ORDERED + entry.data[0];
}

static struct patch header_of(struct bytes magic, uint32_t version)
{
    struct patch number = patch_number(version, 4);

    return patch_append(patch_bytes(magic), bytes_of(&number));
}

static void offer_header(struct stream *stream, struct bytes magic, uint32_t version)
{
    struct patch right = header_of(magic, version);
    uint64_t stored = load_uint(stream_peek(stream, magic.size, 4));
    bool is_current = magic.size == CDB_LONG_MAGIC.size && version == CDB_NEWEST_VERSION;
    struct step step = stream_framing(stream, 0, right.size, right,
                                      stored == version ? FIX_MAGIC : FIX_CDB_VERSION);

    step.state = is_current ? CDB_ORDERED : CDB_UNORDERED;
    step.price += is_current ? 0 : OLD_HEADER;
    if (step.to == right.size && (stored == version || stored > CDB_NEWEST_VERSION))
        path_offer(stream->path, step);
}

static void offer_new_header(struct stream *stream, uint64_t at, bool is_current)
{
    struct patch header = header_of(is_current ? CDB_LONG_MAGIC : CDB_SHORT_MAGIC, is_current);

    path_offer(stream->path, (struct step){.kind = STEP_FRAMING,
                                           .to = at,
                                           .state = is_current ? CDB_ORDERED : CDB_UNORDERED,
                                           .price = (at == header.size ? 0 : ACCIDENT_KIND)
                                                    + (is_current ? 0 : OLD_HEADER),
                                           .closeness = TIE,
                                           .change = {FIX_NEW_HEADER, 0, at, 0, header}});
}

static bool has_sound_header(const struct stream *stream)
{
    const struct summary *found = plan_check(stream->plan);
    uint64_t damage = min_u64(found->first_error_at, plan_hole_ahead(stream->plan, 0).start);

    return !found->headless && damage >= CDB_LONG_MAGIC.size + 4;
}

static void propose_header(struct stream *stream, struct place_on_path place)
{
    struct cursor cursor;

    if (!plan_check(stream->plan)->headless) {
        for (uint32_t version = 0; place.at == 0 && version <= CDB_NEWEST_VERSION; version++) {
            offer_header(stream, CDB_LONG_MAGIC, version);
            offer_header(stream, CDB_SHORT_MAGIC, version);
        }
    }
    if (has_sound_header(stream))
        return;
    if (place.at == stream->size || stream_probe(stream, place.at, cdb_syntax.dialects, &cursor)) {
        offer_new_header(stream, place.at, true);
        offer_new_header(stream, place.at, false);
    }
}

static void offer_removal(struct stream *stream, struct place_on_path place, uint64_t size,
                          enum wording wording, int state)
{
    path_offer(stream->path,
               (struct step){.kind = STEP_FRAMING,
                             .to = place.at + size,
                             .state = state,
                             .price = place.gap_from == NOWHERE ? ACCIDENT_KIND : 0,
                             /* Without an order, one byte may be the length of any entry. */
                             .closeness = size == 1 && place.state == CDB_UNORDERED ? TIE : 0,
                             .change = {wording, 0, place.at, size, patch_zeros(0)}});
}

static bool propose_framing(struct stream *stream, struct place_on_path place)
{
    if (place.state == CDB_BEFORE_HEADER) {
        propose_header(stream, place);
        return false;
    }

    struct bytes rest = stream_peek(stream, place.at, START_GLANCE);
    size_t header_size = cdb_header_size(rest);
    size_t last = place.state > CDB_ORDERED ? (size_t)(place.state - CDB_ORDERED) : 0;

    if (!rest.size)
        path_offer(stream->path,
                   (struct step){.kind = STEP_FRAMING, .to = place.at, .state = PATH_END});
    else if (header_size)
        offer_removal(stream, place, header_size, FIX_CDB_JOIN,
                      place.state > CDB_ORDERED ? CDB_ORDERED : place.state);
    else if (place.gap_from == NOWHERE && cdb_is_text_padding(rest, last))
        offer_removal(stream, place, rest.size, FIX_CDB_PADDING, PATH_END);
    return rest.size > 0;
}

static bool may_frame(struct bytes glance)
{
    return glance.data[0] == CDB_LONG_MAGIC.data[0];
}

static void judge_gap(struct stream *stream, const struct step *gap, const struct step *next,
                      struct fix *fix)
{
    if (gap->state == CDB_BEFORE_HEADER && gap->to <= next->change.insert.size)
        *fix = (struct fix){.wording = FIX_NEW_HEADER, .is_guess = true};
    else if (gap->from + stream_zeros(stream, gap->from) == stream->size)
        fix->cause = CDB_TRAILING_BYTES;
}

/* Whole entries that came twice show only by their order. */
static bool note_order(struct stream *stream, const struct step *step)
{
    if (step->kind == STEP_RECORD && step->state < stream->accepted.state)
        plan_note_seam(stream->plan, step->from, step->from);
    return false;
}

const struct stream_rules cdb_rules = {
    .contexts = CONTEXTS,
    .list_content = list_content,
    .dialect_in = dialect_in,
    .follow_record = follow_entry,
    .propose_mends = cdb_propose_mends,
    .propose_framing = propose_framing,
    .may_frame = may_frame,
    .judge_gap = judge_gap,
    .write_step = note_order,
};
