#include "core/fast/shortcut.h"

#include "core/stream/walk.h"

enum {
    LONGEST_PAUSE = 64
};

static bool may_skim(const struct walk *walk)
{
    const dbmend_options *options = walk->prober.decoder->options;

    /* Once --strict collects names, it has to see each of them. */
    return walk->prober.syntax->prepare_skim && options->path != PATH_PLAIN && !options->on_record
           && !options->on_field && !walk->names.newest;
}

/* What threads found with another skimmer is void. */
static void tune_skimmer(struct walk *walk)
{
    struct shortcut *shortcut = &walk->shortcut;
    struct skimmer *skimmer = &shortcut->skimmer;
    size_t largest = probe_allowance(&walk->prober, walk->previous);

    if (largest < skimmer->largest)
        shortcut->batch.count = 0;
    skimmer->largest = largest;
    if (skimmer->skim && memcmp(&skimmer->dialect, &walk->dialect, sizeof walk->dialect) == 0)
        return;
    shortcut->batch.count = 0;
    skimmer_prepare(skimmer, walk->prober.syntax, walk->dialect,
                    walk->prober.decoder->options->path);
}

/* `count` includes the record that the walk has just accepted. */
static void land(struct walk *walk, uint64_t last, uint64_t count)
{
    walk->prober.decoder->summary.report.records += count - 1;
    walk->number += count - 1;
    walk_resume(walk, last);
}

/* Returns whether it got past a record. */
static bool skim_window(struct walk *walk, uint64_t limit)
{
    const struct skimmer *skimmer = &walk->shortcut.skimmer;
    uint64_t start = walk->previous;
    struct bytes view = window_view(&walk->prober.decoder->window, start, 0);
    struct skimmed skimmed = skimmer->skim(skimmer, slice(view, 0, limit - start));

    if (skimmed.count < 2)
        return false;
    land(walk, start + skimmed.last, skimmed.count);
    return true;
}

static bool jump(struct walk *walk)
{
    struct decoder *decoder = walk->prober.decoder;
    struct batch *batch = &walk->shortcut.batch;
    uint64_t start = walk->previous;
    uint64_t limit = min_u64(walk->horizon > start ? walk->horizon : NOWHERE, decoder->window.size);

    if (start >= batch->end)
        batch_fill(batch, decoder, &walk->shortcut.skimmer, start, limit);

    const struct span *span = batch_span_from(batch, start);

    if (!span)
        return skim_window(walk, limit);
    if (span->start > start)
        return skim_window(walk, span->start);
    window_leap(&decoder->window, start, span->last, span->crc);
    land(walk, span->last, span->count);
    return true;
}

void take_shortcut(struct walk *walk)
{
    struct shortcut *shortcut = &walk->shortcut;

    if (!may_skim(walk) || !decoder_running(walk->prober.decoder))
        return;
    if (shortcut->pause) {
        const struct span *span = batch_span_from(&shortcut->batch, walk->previous);

        shortcut->pause--;
        if (!span || span->start != walk->previous)
            return;
    }
    tune_skimmer(walk);
    shortcut->last_pause =
        jump(walk) ? 0 : (unsigned)min_u64(2 * shortcut->last_pause + 1, LONGEST_PAUSE);
    shortcut->pause = shortcut->last_pause / 2;
}
