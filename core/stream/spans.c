#include "core/stream/spans.h"

#include "core/fast/threads.h"

enum {
    /* These two bound what a span costs in which every offset looks almost like a record. */
    MOST_STARTS = 4096,
    START_VIEW = 16 << 10,
    /* A false start soon fails, or falls into step with the real records. */
    CONFIRMING_RECORDS = 3
};

struct span_job {
    struct spans *spans;
    const struct skimmer *skimmer;
    size_t span_size;
    bool wants_crc;
};

/* Where a record probably starts, a little past `from`; or NOWHERE. */
static uint64_t find_record(const struct skimmer *skimmer, const struct read_buffer *buffer,
                            uint64_t from, uint64_t end)
{
    struct bytes view = read_buffer_view(buffer, from, min_u64(end, from + START_VIEW));

    for (size_t at = 0; at < min_u64(view.size, MOST_STARTS); at++) {
        struct skimmed skimmed = skimmer->skim(skimmer, after(view, at));

        if (skimmed.count >= CONFIRMING_RECORDS)
            return from + at + skimmed.last;
    }
    return NOWHERE;
}

static void skim_span(void *context, const struct read_buffer *buffer, size_t number)
{
    const struct span_job *job = context;
    const struct skimmer *skimmer = job->skimmer;
    struct spans *spans = job->spans;
    uint64_t from = spans->start + (uint64_t)number * job->span_size;
    uint64_t end = min_u64(from + job->span_size, spans->end);
    uint64_t start = number ? find_record(skimmer, buffer, from, end) : from;
    struct span span = {start, start, 0, 0};

    while (span.last < end) {
        struct bytes view = read_buffer_view(buffer, span.last, end);
        struct skimmed skimmed = job->wants_crc ? skimmer->skim_and_digest(skimmer, view, &span.crc)
                                                : skimmer->skim(skimmer, view);

        if (!skimmed.count)
            break;
        span.last += skimmed.last;
        span.count += skimmed.count;
    }
    spans->items[number] = span;
}

void spans_fill(struct spans *spans, const struct decoder *decoder, const struct skimmer *skimmer,
                uint64_t start, uint64_t limit)
{
    const struct window *window = &decoder->window;
    size_t span_size = decoder->options->span_size;

    if (!threads_are_worthwhile(window->source, decoder->options, limit - start))
        return;

    size_t count = (size_t)min_u64((limit - start - 1) / span_size + 1, MOST_SPANS);

    *spans = (struct spans){
        .start = start, .end = min_u64(limit, start + (uint64_t)count * span_size), .count = count};
    threads_run(window->source, decoder->options, skim_span,
                &(struct span_job){spans, skimmer, span_size, window->digesting}, count);
}

const struct span *spans_from(struct spans *spans, uint64_t offset)
{
    for (; spans->next < spans->count; spans->next++) {
        const struct span *span = &spans->items[spans->next];

        if (span->count && span->start >= offset)
            return span;
    }
    return NULL;
}
