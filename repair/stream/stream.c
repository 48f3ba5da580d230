/* The steps that every such format has: a record, a mended record, and a cut. */
#include <stdlib.h>

#include "repair/stream/mend.h"

enum {
    /* What a window may go back for. */
    KEPT_BEHIND = 4096,
    /* More is let go of, or a run of large records would all be held at once. */
    MOST_BEHIND = 1 << 20,
    /* No record and no ending starts further than this from the end of a run of zeros. */
    LEADING_ZEROS = 16,
    /* A wiped stretch takes no more to tell than so many bytes of noise, however long it is. */
    PRICED_ZEROS = 8,
    LONGEST_FREE_LEAP = 2048
};

static void keep_from(struct stream *stream, uint64_t offset)
{
    struct window *window = &stream->decoder.window;
    uint64_t kept = offset - min_u64(offset, KEPT_BEHIND);

    window_seek(window, offset < window->start ? kept : max_u64(kept, window->start));
}

struct bytes stream_peek(struct stream *stream, uint64_t offset, size_t count)
{
    struct window *window = &stream->decoder.window;

    if (offset < window->start)
        window_seek(window, offset);
    else if (offset > window->released + MOST_BEHIND)
        keep_from(stream, offset);
    return window_peek(window, offset, count);
}

uint64_t stream_zeros(struct stream *stream, uint64_t offset)
{
    size_t zeros = leading_zeros(stream_peek(stream, offset, START_GLANCE));
    struct window ahead;

    if (zeros < START_GLANCE)
        return zeros;
    plan_open_window(stream->plan, &ahead);
    ahead.chunk = (size_t)min_u64(ahead.chunk, KEPT_BEHIND);
    window_seek(&ahead, offset);

    uint64_t end = window_skip_zeros(&ahead, offset, 0);

    plan_close_window(stream->plan, &ahead);
    return end - offset;
}

bool stream_probe(struct stream *stream, uint64_t offset, const struct dialect *dialect,
                  struct cursor *cursor)
{
    (void)stream_peek(stream, offset, 0);
    return probe(&stream->prober, offset, dialect, SIZE_MAX, cursor);
}

cost stream_gap_price(const struct stream *stream, uint64_t size)
{
    return (NOISE_BYTE - stream->model.usual_byte) * (cost)size;
}

struct step stream_framing(struct stream *stream, uint64_t at, size_t there, struct patch right,
                           enum wording wording)
{
    struct bytes found = stream_peek(stream, at, there);
    cost price = cost_of_changes(found, bytes_of(&right), stream->accident)
                 + (found.size < right.size ? stream->accident : 0);

    if (!price)
        return (struct step){.kind = STEP_FRAMING, .to = at + found.size};
    return (struct step){.kind = STEP_FRAMING,
                         .to = at + found.size,
                         .price = price,
                         .change = {wording, 0, at, found.size, right}};
}

cost stream_price_of_leap(struct stream *stream, struct stretch payload,
                          const struct dialect *dialect)
{
    if (stream->plan->options.format->recognise(stream_peek(stream, payload.start, START_GLANCE))
            >= MAGIC_ONLY
        || probe_boundary(&stream->prober, payload.end, dialect))
        return 0;
    /* Less than a gap in its place, or a sound value in front of damage would be lost. */
    return stream_gap_price(stream, size_of(payload) - size_of(payload) / 8);
}

static void offer_record(struct stream *stream, struct place_on_path place,
                         const struct dialect *dialect, const struct cursor *parsed)
{
    struct bytes record = slice(parsed->view, 0, parsed->at);
    struct step step = {.kind = STEP_RECORD,
                        .to = place.at + record.size,
                        .state = place.state,
                        .cut_before = place.at + record.size};

    if (stream->rules->follow_record)
        stream->rules->follow_record(&step, record);
    /* In front of another record or an ending it is sound, however unusual. Alone in a gap it may
     * be chance. */
    if (place.gap_from != NOWHERE && !probe_boundary(&stream->prober, step.to, dialect)) {
        record = stream_peek(stream, place.at, record.size);
        if (record.size == step.to - place.at)
            step.price += dearer(
                0, record_model_price(&stream->model, record, dialect, (struct stretch){0}).excess);
    }

    cost leap = parsed->payload && parsed->at - parsed->payload > LONGEST_FREE_LEAP
                    ? stream_price_of_leap(
                        stream, (struct stretch){place.at + parsed->payload, step.to}, dialect)
                    : 0;

    step.price += leap;
    step.leaps = leap > 0;
    path_offer(stream->path, step);
}

bool stream_has_ending(struct stream *stream)
{
    uint8_t last[START_GLANCE];
    size_t size = (size_t)min_u64(stream->rules->ending_size, stream->size);

    plan_read(stream->plan, stream->size - size, last, size);
    return all_zero((struct bytes){last, size});
}

/* The file ends in a value that may hold anything, and a second length bears out its own. But if
 * the file has its ending, the value has more likely lost bytes, and claims the records behind. */
static bool is_cut_value(struct stream *stream, uint64_t at, const struct cursor *failure)
{
    bool is_vouched =
        failure->vouched || (failure->payload && at + failure->wanted <= stream->landmark);

    return is_vouched && failure->wanted && failure->view.size == stream->size - at
           && !stream_has_ending(stream);
}

static void propose(void *context, struct path *path, struct place_on_path place)
{
    struct stream *stream = context;
    struct dialect dialect;
    struct cursor cursor;

    stream->path = path;
    keep_from(stream, place.at);
    if (stream->rules->propose_framing(stream, place)
        && stream->rules->dialect_in(place.state, &dialect)) {
        if (stream_probe(stream, place.at, &dialect, &cursor)) {
            offer_record(stream, place, &dialect, &cursor);
        } else if (place.gap_from == NOWHERE) {
            /* A mend that reaches the file's end already tells of the cut. */
            if (offer_mends(stream, place, &dialect, &cursor) < stream->size
                && is_cut_value(stream, place.at, &cursor))
                path_offer(path, (struct step){.kind = STEP_GAP,
                                               .to = stream->size,
                                               .state = place.state,
                                               .price = stream->accident + NOISE_BYTE});
        }
    }
    store_fail(&stream->plan->store, stream->decoder.window.status);
}

static cost cross(void *context, uint64_t *at, uint64_t limit)
{
    struct stream *stream = context;
    struct window *window = &stream->decoder.window;
    uint64_t from = *at;
    uint64_t wiped = 0;

    if (stream->landmark > from)
        limit = min_u64(limit, stream->landmark);
    for (; *at < limit; ++*at) {
        if (*at == from || *at % KEPT_BEHIND < START_GLANCE)
            keep_from(stream, *at);

        struct bytes glance = window_peek(window, *at, START_GLANCE);
        size_t zeros = glance.size && glance.data[0] ? 0 : leading_zeros(glance);

        if (zeros > LEADING_ZEROS) {
            uint64_t count = min_u64(zeros - LEADING_ZEROS, limit - *at);

            wiped += count;
            *at += count - 1;
        } else if (*at > from
                   && (!glance.size || stream->prober.syntax->may_start(glance)
                       || stream->rules->may_frame(glance))) {
            break;
        } else {
            wiped += zeros > PRICED_ZEROS;
        }
    }
    return stream_gap_price(stream, *at - from - wiped);
}

/* Makes `step` that of the record behind it. False if there is none by `limit`, or it has a price.
 */
static bool follow_step(struct stream *stream, struct step *step, const struct dialect *dialect,
                        uint64_t limit)
{
    struct cursor cursor;

    if (!stream_probe(stream, step->to, dialect, &cursor) || step->to + cursor.at > limit)
        return false;
    step->to += cursor.at;
    if (stream->rules->follow_record)
        stream->rules->follow_record(step, slice(cursor.view, 0, cursor.at));
    return step->price == 0;
}

static struct skimmed skim(struct stream *stream, uint64_t at, const struct dialect *dialect,
                           uint64_t limit)
{
    struct skimmer *skimmer = &stream->skimmer;
    enum code_path path = stream->plan->options.path;

    if (path == PATH_PLAIN)
        return (struct skimmed){0};
    if (!skimmer->skim || memcmp(&skimmer->dialect, dialect, sizeof *dialect) != 0)
        skimmer_prepare(skimmer, stream->prober.syntax, *dialect, path);
    skimmer->largest = LEAST_ALLOWANCE;
    return skimmer->skim(skimmer,
                         slice(window_view(&stream->decoder.window, at, 1), 0, limit - at));
}

/* The last sound record is left to the search, since the damage may have begun inside it. */
static uint64_t skip(void *context, uint64_t *at, int state, uint64_t limit)
{
    struct stream *stream = context;
    struct dialect dialect;

    if (!stream->rules->dialect_in(state, &dialect))
        return *at;
    for (;;) {
        keep_from(stream, *at);

        bool is_doubted = *at < stream->accepted.doubt_until;
        struct skimmed skimmed =
            is_doubted ? (struct skimmed){0} : skim(stream, *at, &dialect, limit);

        if (!skimmed.count) {
            struct step step = {.kind = STEP_RECORD, .to = *at, .state = state};

            if (!follow_step(stream, &step, &dialect, limit))
                return *at;
            skimmed = (struct skimmed){(size_t)(step.to - *at), 1};
            if (!follow_step(stream, &step, &dialect, limit))
                return *at + skimmed.last;
        }
        stream_accept_sound(stream, skimmed.count, *at);
        *at += skimmed.last;
    }
}

void stream_search(struct stream *stream, struct place_on_path start)
{
    static const struct path_rules rules = {
        propose, cross, skip, stream_accept, .coincidence = BITS(12), .has_long_records = true};
    dbmend_plan *plan = stream->plan;

    stream->size = plan_top(plan)->size;
    stream->accident = cost_of_accident(stream->size);
    stream->decoder = (struct decoder){.options = &plan->options};
    stream->prober = (struct prober){&stream->decoder, plan->options.format->syntax, 0};
    stream->accepted = (struct accepted){.changed = states_in(&plan->store), .state = start.state};
    states_free(&plan->states);
    stream->layer = plan_begin(plan);
    if (!stream->layer)
        return;
    plan_open_window(plan, &stream->decoder.window);
    record_model_learn(&stream->model, plan, stream->rules->contexts, stream->rules->list_content);
    path_search(plan, &rules, stream, start);
    model_close(&stream->model.bytes);
    free(stream->scratch);
    plan_close_window(plan, &stream->decoder.window);
    (void)plan_push(plan, stream->layer);
}
