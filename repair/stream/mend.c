#include "repair/stream/mend.h"

/* A slip may lie anywhere in a text, where a changed length has one place. */
#define PLACES_IN_TEXT BITS(3)
/* The most that it costs for a text to be much longer than any record of the sample. */
#define UNSEEN_LENGTH BITS(12)
/* That a value holds a record just where another mend would end. */
#define SWALLOWED_RECORD BITS(12)

enum {
    FIRST_VIEW = 512,
    VIEW_GROWTH = 8,
    WIPED_BEHIND = 8,
    SPARE_IN_FRONT = sizeof(struct patch)
};

void mender_looked(struct mender *mender, uint64_t end)
{
    mender->stream->prober.spent += min_u64(end, mender->view.size);
    mender->needs_more |= end >= mender->view.size && !mender->is_at_end;
}

static void keep_step(struct mender *mender, struct step step, cost excess, uint64_t payload)
{
    if (mender->count < MOST_PROPOSALS) {
        mender->steps[mender->count] = step;
        mender->payloads[mender->count] = payload;
        mender->excesses[mender->count++] = excess;
    }
}

void propose_step(struct mender *mender, struct step step)
{
    keep_step(mender, step, 0, 0);
}

/* The one run of bytes in which the proposal differs from the file, as it must somewhere. */
static struct stretch changed_by(const struct mender *mender, const struct proposal *proposal)
{
    const uint8_t *found = mender->view.data + proposal->at;
    struct stretch changed = {0, proposal->insert.size};

    while (proposal->remove && found[changed.start] == proposal->insert.bytes[changed.start])
        changed.start++;
    while (proposal->remove && found[changed.end - 1] == proposal->insert.bytes[changed.end - 1])
        changed.end--;
    return (struct stretch){proposal->at + changed.start, proposal->at + changed.end};
}

/* A wipe leaves zeros where content was. It may start at the change, or further on. */
static bool may_be_wiped(const struct mender *mender, uint64_t changed_at, size_t size)
{
    size_t ending = mender->stream->rules->ending_size;

    return all_zero(slice(mender->view, changed_at, size - changed_at + WIPED_BEHIND))
           || leading_zeros(slice(mender->view, size - 1, ending + 2)) == ending + 2;
}

static void keep_proposal(struct mender *mender, const struct proposal *proposal,
                          const struct cursor *parsed)
{
    struct stream *stream = mender->stream;
    struct bytes record = slice(parsed->view, 0, parsed->at);
    struct stretch changed = changed_by(mender, proposal);
    struct record_price price =
        record_model_price(&stream->model, record, &mender->dialect, changed);
    struct step step = {
        .kind = STEP_MENDED,
        .to = mender->place.at + record.size - proposal->insert.size + proposal->remove,
        .state = mender->place.state,
        .price = price.excess + stream->accident + cost_of_slip(proposal->insert.size),
        .closeness = proposal->closeness,
        .change = {proposal->wording, 0, mender->place.at + proposal->at, proposal->remove,
                   proposal->insert},
    };

    step.cut_before = step.to;
    /* Where a sector starts, a byte that is missing may be the first of many. */
    if (stream->has_slipped || (!proposal->remove && step.change.at % SECTOR == 0))
        step.closeness = TIE;
    if (proposal->slipped) {
        cost surprise = cheaper(price.surprise, NOISE_BYTE * (cost)proposal->slipped);

        step.closeness = dearer(step.closeness, closeness_of(proposal->lead_over_slip - surprise));
    }
    if (proposal->remove) {
        unsigned flipped = mender->view.data[changed.start] ^ record.data[changed.start];
        bool is_one_byte = changed.end - changed.start == 1;

        step.price = price.excess
                     + cost_of_changes(slice(mender->view, proposal->at, proposal->remove),
                                       bytes_of(&proposal->insert), stream->accident);
        /* Noise that took two bytes may as well have taken more. */
        step.closeness =
            dearer(step.closeness,
                   is_one_byte ? closeness_of(price.reach + lead_over_noise(flipped, 0, 0)) : TIE);
        step.runs_into_gap = changed.end == record.size;
        if (may_be_wiped(mender, changed.start, record.size))
            step.closeness = TIE;
    }
    if (stream->rules->follow_record)
        stream->rules->follow_record(&step, record);
    keep_step(mender, step, price.excess, parsed->payload);
}

void propose_change(struct mender *mender, struct proposal proposal)
{
    struct stream *stream = mender->stream;
    struct bytes view = mender->view;
    size_t insert_end = proposal.at + proposal.insert.size;

    if (proposal.at + proposal.remove > view.size
        || (proposal.remove && starts_with(after(view, proposal.at), bytes_of(&proposal.insert))))
        return;

    /* Only the bytes up to the change move, since the view may be far longer than the record. */
    size_t replaced = proposal.at + proposal.remove;
    uint8_t *copy = stream->scratch + SPARE_IN_FRONT;
    uint8_t *start = copy + replaced - insert_end;
    struct cursor cursor = cursor_over((struct bytes){start, insert_end + view.size - replaced});

    memcpy(copy, view.data, (size_t)min_u64(mender->stale, view.size));
    mender->stale = replaced;
    memcpy(start, view.data, proposal.at);
    memcpy(start + proposal.at, proposal.insert.bytes, proposal.insert.size);

    bool parsed = stream->prober.syntax->parse(&cursor, &mender->dialect);

    if (cursor.out_of_memory)
        store_fail(&stream->plan->store, DBMEND_NO_MEMORY);
    mender_looked(mender, cursor.wanted ? view.size : cursor.at + cursor.examined);
    if (parsed && cursor.at >= insert_end)
        keep_proposal(mender, &proposal, &cursor);
}

static cost price_of_length(const struct record_model *model, uint64_t length)
{
    if (length <= 2 * model->longest)
        return 0;
    return cheaper(UNSEEN_LENGTH,
                   cost_of_choice(model->records) + cost_of_count(length - model->longest));
}

void propose_length(struct mender *mender, struct proposal proposal, size_t width, uint64_t value,
                    cost slip)
{
    uint64_t stored = load_uint(slice(mender->view, proposal.at, width));

    if (value == stored || value >> 8 * width)
        return;
    if (slip != SLIP_SHOWS && stored) {
        uint64_t flipped = (stored ^ value) >> (__builtin_ctzll(stored ^ value) & ~7);

        slip += cost_of_count(distance_u64(stored, value)) - PLACES_IN_TEXT
                + (stored > value ? price_of_length(&mender->stream->model, stored) : 0);

        /* With two bytes off, the slip is much the likelier, and half a name is not a name. */
        if (slip < NOISE_LENGTH + 2 * NOISE_BYTE
            && (flipped > UINT8_MAX || mender->stream->has_slipped))
            return;
        proposal.slipped = 1 + value - min_u64(value, stored);
        proposal.lead_over_slip = slip - cost_of_flip((unsigned)flipped);
    }
    proposal.remove = width;
    proposal.insert = patch_number(value, width);
    propose_change(mender, proposal);
}

void propose_loss(struct mender *mender, uint64_t size, uint64_t garbled)
{
    struct stream *stream = mender->stream;
    uint64_t at = mender->place.at;
    uint64_t payload = mender->failure->payload;

    if (mender->count || size > stream->size - at)
        return;

    cost leap = payload ? stream_price_of_leap(stream, (struct stretch){at + payload, at + size},
                                               &mender->dialect)
                        : 0;

    mender->view = stream_peek(stream, at, mender->view.size);
    propose_step(mender, (struct step){.kind = STEP_GAP,
                                       .to = at + size,
                                       .state = mender->place.state,
                                       .price = stream->accident + stream_gap_price(stream, garbled)
                                                + leap});
}

static void gather(struct mender *mender)
{
    struct stream *stream = mender->stream;

    for (uint64_t size = FIRST_VIEW;; size *= VIEW_GROWTH) {
        size_t allowance = probe_allowance(&stream->prober, mender->place.at);
        size_t wanted = (size_t)min_u64(size, allowance);

        mender->view = stream_peek(stream, mender->place.at, wanted);
        mender->is_at_end = mender->view.size < wanted;
        mender->needs_more = false;
        mender->stale = mender->view.size;

        uint8_t *scratch =
            store_grow(&stream->plan->store, stream->scratch, &stream->scratch_capacity,
                       SPARE_IN_FRONT + mender->view.size, 1);

        if (!scratch)
            return;
        stream->scratch = scratch;
        if (size > FIRST_VIEW)
            stream->prober.spent += mender->view.size;
        stream->rules->propose_mends(mender);
        if (mender->count || !mender->needs_more || wanted == allowance)
            return;
    }
}

/* Where the shortest mend ends that a sound record or an ending follows; NOWHERE if none is. */
static uint64_t first_joining_end(const struct mender *mender)
{
    uint64_t end = NOWHERE;

    for (const struct step *step = mender->steps; step < mender->steps + mender->count; step++)
        if (step->kind == STEP_MENDED && step->to < end
            && probe_boundary(&mender->stream->prober, step->to, &mender->dialect))
            end = step->to;
    return end;
}

uint64_t offer_mends(struct stream *stream, struct place_on_path place,
                     const struct dialect *dialect, const struct cursor *failure)
{
    struct mender mender;

    mender.stream = stream;
    mender.place = place;
    mender.dialect = *dialect;
    mender.failure = failure;
    mender.count = 0;
    gather(&mender);

    uint64_t joining_end = first_joining_end(&mender);
    uint64_t end = 0;
    cost least_excess = IMPOSSIBLE;

    for (size_t i = 0; i < mender.count; i++)
        least_excess = cheaper(least_excess, mender.excesses[i]);
    for (size_t i = 0; i < mender.count; i++) {
        struct step step = mender.steps[i];

        /* A record that is more usual than most must not pay for its own accident. Beside another
         * it costs no more than a sound one, however unusual. */
        if (step.kind == STEP_MENDED && (least_excess < 0 || step.to == joining_end))
            step.price -= least_excess;
        if (mender.payloads[i])
            step.price += stream_price_of_leap(
                stream, (struct stretch){min_u64(place.at + mender.payloads[i], step.to), step.to},
                dialect);
        /* The shorter mend already tells of that record, without a cut. */
        if (step.cut_before > joining_end) {
            step.cut_before = joining_end;
            step.price += SWALLOWED_RECORD;
        }
        path_offer(stream->path, step);
        end = max_u64(end, step.to);
    }
    return end;
}
