#include "core/fast/spans.h"

#include "core/crc.h"
#include "core/fast/crew.h"

enum {
    /* These two bound what a span costs in which every offset looks almost like a record. */
    TRIALS = 4096,
    TRIAL_VIEW = 16 << 10,
    /* A false start soon fails, or falls into step with the real records. */
    TRIAL_RECORDS = 3
};

struct survey {
    struct batch *batch;
    const struct skimmer *skimmer;
    size_t span_size;
    bool wants_crc;
};

/* Where a record probably starts, a little past `from`; or NOWHERE. */
static uint64_t find_record(const struct skimmer *skimmer, const struct lens *lens, uint64_t from,
                            uint64_t end)
{
    struct bytes view = lens_view(lens, from, min_u64(end, from + TRIAL_VIEW));

    for (size_t at = 0; at < min_u64(view.size, TRIALS); at++) {
        struct skimmed skimmed = skimmer->skim(skimmer, after(view, at));

        if (skimmed.count >= TRIAL_RECORDS)
            return from + at + skimmed.last;
    }
    return NOWHERE;
}

static void skim_span(void *context, const struct lens *lens, size_t number)
{
    const struct survey *survey = context;
    const struct skimmer *skimmer = survey->skimmer;
    struct batch *batch = survey->batch;
    uint64_t from = batch->start + (uint64_t)number * survey->span_size;
    uint64_t end = min_u64(from + survey->span_size, batch->end);
    uint64_t start = number ? find_record(skimmer, lens, from, end) : from;
    struct span span = {start, start, 0, 0};

    while (span.last < end) {
        struct bytes view = lens_view(lens, span.last, end);
        struct skimmed skimmed = skimmer->skim(skimmer, view);

        if (!skimmed.count)
            break;
        if (survey->wants_crc)
            span.crc = crc_update(span.crc, slice(view, 0, skimmed.last));
        span.last += skimmed.last;
        span.count += skimmed.count;
    }
    batch->spans[number] = span;
}

void batch_fill(struct batch *batch, const struct decoder *decoder, const struct skimmer *skimmer,
                uint64_t start, uint64_t limit)
{
    const struct window *window = &decoder->window;
    size_t span_size = decoder->options->span_size;

    if (!crew_is_worthwhile(window->source, decoder->options, limit - start))
        return;

    size_t count = (size_t)min_u64((limit - start - 1) / span_size + 1, SPANS_IN_BATCH);

    *batch = (struct batch){
        .start = start, .end = min_u64(limit, start + (uint64_t)count * span_size), .count = count};
    crew_run(window->source, decoder->options, skim_span,
             &(struct survey){batch, skimmer, span_size, window->digesting}, count);
}

const struct span *batch_span_from(struct batch *batch, uint64_t offset)
{
    for (; batch->next < batch->count; batch->next++) {
        const struct span *span = &batch->spans[batch->next];

        if (span->count && span->start >= offset)
            return span;
    }
    return NULL;
}
