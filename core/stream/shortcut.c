#include "core/stream/shortcut.h"

enum {
    LONGEST_PAUSE = 64,
    /* Records that are wanted are skimmed a few at a time: their reader may stop at any. */
    WANTED_STRETCH = 16 << 10
};

/* What threads found with another skimmer is void. */
static void tune_skimmer(struct shortcut *shortcut, const struct prober *prober,
                         const struct dialect *dialect, uint64_t start)
{
    struct skimmer *skimmer = &shortcut->skimmer;
    size_t largest = probe_allowance(prober, start);

    if (largest < skimmer->largest)
        shortcut->spans.count = 0;
    skimmer->largest = largest;
    if (skimmer->skim && memcmp(&skimmer->dialect, dialect, sizeof *dialect) == 0)
        return;
    shortcut->spans.count = 0;
    skimmer_prepare(skimmer, prober->syntax, *dialect, prober->decoder->options->path);
}

/* With `digests`, the window's CRC goes along, so the jump must be taken whole. */
static struct jump skim_window(const struct skimmer *skimmer, struct window *window, uint64_t start,
                               uint64_t limit, bool digests)
{
    uint32_t crc = digests ? window_digest(window, start) : 0;
    struct bytes view = slice(window_view(window, start, 0), 0, limit - start);
    struct skimmed skimmed =
        digests ? skimmer->skim_and_digest(skimmer, view, &crc) : skimmer->skim(skimmer, view);
    struct jump jump = {start + skimmed.last, skimmed.count < 2 ? 0 : skimmed.count};

    if (digests && jump.count)
        window_set_digest(window, jump.to, crc);
    return jump;
}

static struct jump find_jump(struct shortcut *shortcut, struct decoder *decoder, uint64_t start,
                             uint64_t limit)
{
    if (are_records_wanted(decoder))
        return skim_window(&shortcut->skimmer, &decoder->window, start,
                           min_u64(limit, start + WANTED_STRETCH), false);
    if (start >= shortcut->spans.end)
        spans_fill(&shortcut->spans, decoder, &shortcut->skimmer, start, limit);

    const struct span *span = spans_from(&shortcut->spans, start);

    if (!span || span->start > start)
        return skim_window(&shortcut->skimmer, &decoder->window, start, span ? span->start : limit,
                           decoder->window.digesting);
    window_skip_read(&decoder->window, start, span->last, span->crc);
    return (struct jump){span->last, span->count};
}

struct jump shortcut_jump(struct shortcut *shortcut, const struct prober *prober,
                          const struct dialect *dialect, uint64_t start, uint64_t limit)
{
    struct decoder *decoder = prober->decoder;

    if (shortcut->pause) {
        const struct span *span = spans_from(&shortcut->spans, start);

        shortcut->pause--;
        if (!span || span->start != start)
            return (struct jump){0};
    }
    tune_skimmer(shortcut, prober, dialect, start);

    struct jump jump = find_jump(shortcut, decoder, start, min_u64(limit, decoder->window.size));

    shortcut->last_pause =
        jump.count ? 0 : (unsigned)min_u64(2 * shortcut->last_pause + 1, LONGEST_PAUSE);
    shortcut->pause = shortcut->last_pause / 2;
    return jump;
}
