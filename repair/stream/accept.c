/* Turns the steps of the best path into fixes, and into the states of the records. */
#include "repair/stream/stream.h"

#define ODD_BYTE BITS(6)

static void settle_last(struct stream *stream)
{
    struct accepted *accepted = &stream->accepted;

    if (accepted->is_last_open)
        states_append(&stream->plan->states, accepted->last, 1);
    accepted->is_last_open = false;
}

void stream_doubt_last(struct stream *stream)
{
    stream->accepted.last = DBMEND_DOUBTFUL;
}

bool stream_last_ends_oddly(struct stream *stream, size_t closing)
{
    const struct accepted *accepted = &stream->accepted;
    struct dialect dialect;
    struct cursor cursor;

    if (!accepted->is_last_open || !stream->rules->dialect_in(accepted->state, &dialect)
        || !stream_probe(stream, accepted->last_at, &dialect, &cursor))
        return false;

    struct record_price price =
        record_model_price(&stream->model, slice(cursor.view, 0, cursor.at), &dialect,
                           (struct stretch){cursor.at - closing, cursor.at});

    return price.reach < NOISE_BYTE - ODD_BYTE;
}

static void add_record(struct stream *stream, uint64_t offset, bool is_changed, bool is_contested)
{
    struct accepted *accepted = &stream->accepted;

    /* Two mends in a row may be one accident, which neither has understood. */
    if (is_changed && is_contested && accepted->last == DBMEND_MENDED)
        stream_doubt_last(stream);
    settle_last(stream);
    accepted->last_at = offset;
    accepted->last = is_changed ? DBMEND_MENDED : DBMEND_INTACT;
    states_append(&accepted->changed, accepted->last, 1);
    /* That the damage reached a byte further is never much dearer. */
    if (is_contested || accepted->follows_gap || offset < accepted->doubt_until)
        stream_doubt_last(stream);
    accepted->is_last_open = true;
    accepted->follows_gap = false;
    accepted->count++;
}

void stream_accept_sound(struct stream *stream, uint64_t count, uint64_t from)
{
    add_record(stream, from, false, false);
    if (count == 1)
        return;
    settle_last(stream);
    states_append(&stream->plan->states, DBMEND_INTACT, count - 2);
    states_append(&stream->accepted.changed, DBMEND_INTACT, count - 2);
    stream->accepted.count += count - 2;
    add_record(stream, NOWHERE, false, false);
}

/* Says why the bytes at the start of the gap are no record. */
static void explain_gap(struct stream *stream, const struct step *gap, struct fix *fix,
                        uint8_t name[FIX_NAME])
{
    const struct syntax *syntax = stream->prober.syntax;
    struct dialect dialect;
    struct cursor cursor;

    if (!stream->rules->dialect_in(gap->state, &dialect))
        return;

    bool parses = stream_probe(stream, gap->from, &dialect, &cursor);
    struct bytes own_name = slice(slice(cursor.view, 0, gap->to - gap->from), cursor.name_at,
                                  min_u64(cursor.name_size, FIX_NAME));

    fix->ends_early = cursor.wanted && gap->to == stream->size;
    fix->cause = fix->ends_early           ? syntax->cut_code
                 : parses || cursor.wanted ? syntax->overrun_code
                                           : cursor.rejection.code;
    fix->lost = cursor.plausible || cursor.claimed == gap->to - gap->from;
    /* The start of a record, and nothing but its start, shows that the one before is whole. */
    fix->is_guess = !fix->ends_early || !cursor.plausible;
    memcpy(name, own_name.data, own_name.size);
    fix->name = (struct bytes){name, cursor.plausible ? own_name.size : 0};
}

static void write_change(struct stream *stream, const struct change *change)
{
    struct bytes before =
        stream_peek(stream, change->at, (size_t)min_u64(change->remove, sizeof change->insert));

    if (change->remove == change->insert.size && before.size == change->remove)
        layer_rewrite(stream->layer, change->at, before, bytes_of(&change->insert));
    else
        layer_replace(stream->layer, change->at, change->remove, bytes_of(&change->insert));
}

/* Returns whether the fix has taken in that of `next`: a header or an ending that the gap held. */
static bool write_gap(struct stream *stream, const struct step *next)
{
    struct accepted *accepted = &stream->accepted;
    const struct step *gap = &accepted->gap;
    bool takes_next = next->kind == STEP_FRAMING && next->change.wording && !next->change.remove;
    uint64_t size = gap->to - gap->from;
    uint8_t name[FIX_NAME];
    struct fix fix = {.wording = accepted->count ? FIX_SET_ASIDE : FIX_SET_ASIDE_FIRST,
                      .cause = takes_next ? code_of_wording(next->change.wording) : 0,
                      .numbers = {size, accepted->count - 1},
                      .is_guess = true,
                      .loses_data = true,
                      .offset = gap->from,
                      .set_aside = size,
                      .record = accepted->count};

    explain_gap(stream, gap, &fix, name);
    stream->rules->judge_gap(stream, gap, next, &fix);
    if (fix.is_guess)
        stream_doubt_last(stream);
    layer_fix(stream->layer, fix);
    layer_replace(stream->layer, gap->from, size,
                  slice(bytes_of(&next->change.insert), 0, takes_next ? SIZE_MAX : 0));
    plan_note_seam(stream->plan, gap->from, gap->to);
    accepted->has_gap = false;
    accepted->follows_gap = true;
    return takes_next;
}

static void write_fix(struct stream *stream, const struct step *step)
{
    const struct change *change = &step->change;
    bool removes = !change->insert.size;
    struct fix fix = {.wording = change->wording,
                      .cause = change->cause,
                      .numbers = {removes ? change->remove : stream->accepted.count},
                      .is_guess = step->closeness > 0,
                      .ends_early = change->at + change->remove == stream->size
                                    && change->remove < change->insert.size,
                      .offset = change->at,
                      .set_aside = removes ? change->remove : 0};

    layer_fix(stream->layer, fix);
    write_change(stream, change);
    plan_note_seam(stream->plan, step->from, step->to);
}

/* Noise in the first bytes of a step may have begun in the record before. */
static bool starts_with_noise(struct stream *stream, const struct step *step)
{
    const struct change *change = &step->change;

    return change->wording && change->remove == change->insert.size && change->at <= step->from + 1
           && differences(stream_peek(stream, change->at, change->insert.size),
                          bytes_of(&change->insert))
                  > 1;
}

void stream_accept(void *context, const struct step *step)
{
    struct stream *stream = context;
    struct accepted *accepted = &stream->accepted;

    if (step->kind == STEP_GAP) {
        if (!accepted->has_gap)
            accepted->gap = *step;
        accepted->gap.to = step->to;
        accepted->has_gap = true;
        return;
    }

    if (starts_with_noise(stream, step))
        stream_doubt_last(stream);

    bool is_written = accepted->has_gap && write_gap(stream, step);

    is_written |= stream->rules->write_step(stream, step);
    if (step->change.wording && !is_written)
        write_fix(stream, step);
    if (step->kind != STEP_FRAMING) {
        add_record(stream, step->from, step->kind == STEP_MENDED, step->closeness > 0);
    } else {
        settle_last(stream);
        accepted->follows_gap &= step->from == step->to;
    }
    accepted->state = step->state;
}
