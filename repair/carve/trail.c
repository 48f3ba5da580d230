#include "repair/carve/trail.h"

#include "core/stream/skim.h"
#include "repair/search/cost.h"

enum {
    /* The zeros that a record may start with, and more. */
    ZEROS_KEPT = 16,
    /* Preparing a skim costs as much as this many records. */
    RECORDS_BEFORE_SKIM = 16,
    /* The shortest records of a format are found in other binary files by chance. */
    TELLING_LAST_BYTES = 10,
    TELLING_RECORDS = 2,
    TELLING_BYTES = 32,
    /* More is asked of them far behind the last. */
    FAR_FACTOR = 2,
    ENDING_GLANCE = 16,
    LONGEST_CHAIN = 16,
    MOST_UNREAD_RANGES = 64
};

struct trail trail_begin(struct image *image, uint64_t start)
{
    return (struct trail){.image = image,
                          .dialect = image->scan.prober.syntax->dialects[0],
                          .at = start,
                          .last = start + 1,
                          .first_damage = NOWHERE};
}

static bool probe_at(struct trail *trail, uint64_t at, size_t most, struct cursor *cursor)
{
    image_seek(trail->image, at);
    return probe(&trail->image->scan.prober, at, &trail->dialect, most, cursor);
}

/* A record over the limit is not parsed. The one behind it bears its size out. */
static bool is_over_limit(struct trail *trail)
{
    struct image *image = trail->image;
    uint64_t end = trail->at + trail->failure.claimed;
    struct cursor next;

    return trail->failure.wanted && trail->failure.claimed > image->options.max_record
           && end < image->size && trail->failure.view.size == image->options.max_record
           && probe_at(trail, end, LOOKAHEAD, &next)
           && image_next_start(image, image->carver, trail->at, end) == end;
}

static void pass_record(struct trail *trail, uint64_t size)
{
    trail->last = trail->at;
    trail->last_name_size = trail->failure.name_size;
    trail->at += size;
    trail->records++;
}

/* From the last record, to one that the plain parser reads next. */
static void skim_on(struct trail *trail, const struct skimmer *skimmer)
{
    struct skimmed skimmed = skimmer->skim(skimmer, image_view(trail->image, trail->last, 0));

    if (skimmed.count) {
        trail->records += skimmed.count - 1;
        trail->at = trail->last + skimmed.last;
    }
}

void trail_follow(struct trail *trail)
{
    struct prober *prober = &trail->image->scan.prober;
    enum code_path path = trail->image->options.path;
    struct skimmer skimmer;

    for (uint64_t count = 1; image_running(trail->image); count++) {
        if (probe_at(trail, trail->at, SIZE_MAX, &trail->failure))
            pass_record(trail, trail->failure.at);
        else if (is_over_limit(trail))
            pass_record(trail, trail->failure.claimed);
        else
            return;
        if (count % RECORDS_BEFORE_SKIM || path == PATH_PLAIN)
            continue;
        if (count == RECORDS_BEFORE_SKIM) {
            skimmer_prepare(&skimmer, prober->syntax, trail->dialect, path);
            skimmer.largest = LEAST_ALLOWANCE;
        }
        skim_on(trail, &skimmer);
    }
}

static bool is_telling(struct image *image, uint64_t at, const struct chain *chain, bool is_near)
{
    const struct syntax *syntax = image->scan.prober.syntax;
    uint64_t factor = is_near ? 1 : FAR_FACTOR;

    if (chain->records >= factor * TELLING_RECORDS && chain->end - at >= factor * TELLING_BYTES)
        return true;
    return is_near && chain->end - at >= TELLING_LAST_BYTES
           && (!syntax->is_ending
               || syntax->is_ending(scan_peek(&image->scan, chain->end, ENDING_GLANCE)));
}

/* Until a record has confirmed the trail's dialect, these may set another. */
static bool are_telling_records(struct trail *trail, uint64_t at, bool is_near)
{
    struct prober *prober = &trail->image->scan.prober;

    image_seek(trail->image, at);

    struct chain chain = probe_chain(prober, at, &trail->dialect, NULL, LONGEST_CHAIN);

    if (!chain.records && !trail->records && prober->syntax->dialect_count > 1)
        chain = best_chain(prober, at, NULL, NULL);
    if (!is_telling(trail->image, at, &chain, is_near))
        return false;
    trail->dialect = chain.dialect;
    return true;
}

/* The first offset from `at` with the look of a record or of a new database; at most `limit`. */
static uint64_t next_candidate(struct image *image, uint64_t at, uint64_t limit)
{
    const struct syntax *syntax = image->scan.prober.syntax;

    while (at < limit && image_running(image)) {
        struct bytes glance = image_peek(image, at, START_GLANCE);

        if (leading_zeros(glance) > ZEROS_KEPT)
            at = max_u64(at + ZEROS_KEPT + 1, image_skip_zeros(image, at, limit)) - ZEROS_KEPT;
        else if (syntax->may_start(glance)
                 || (glance.size && glance.data[0] == image->carver->lead[0]))
            return at;
        else
            at++;
    }
    return limit;
}

/* Where `reach` bytes that were read end. */
static uint64_t end_of_reach(const struct image *image, uint64_t from, uint64_t reach)
{
    uint64_t end = from + reach;
    const dbmend_range *unread = next_unread(image->asked, from);

    for (unsigned count = 0; unread && unread->offset < end && count < MOST_UNREAD_RANGES;
         count++) {
        end += min_u64(unread->length, LONGEST_STATED_GAP);
        unread = next_unread(image->asked, unread->offset + unread->length);
    }
    return min_u64(end, from + reach + LONGEST_STATED_GAP);
}

bool trail_cross(struct trail *trail, uint64_t from, uint64_t reach, uint64_t limit)
{
    struct image *image = trail->image;
    uint64_t near_end = end_of_reach(image, from, NEAR_GAP);

    limit = min_u64(min_u64(limit, image->size), end_of_reach(image, from, reach));
    for (uint64_t at = from; (at = next_candidate(image, at, limit)) < limit; at++) {
        if (image->carver->is_start(image_peek(image, at, START_GLANCE)))
            return false;
        if (at > trail->at && are_telling_records(trail, at, at < near_end)) {
            trail->first_damage = min_u64(trail->first_damage, trail->last);
            trail->at = at;
            return true;
        }
    }
    return false;
}

uint64_t trail_remains(struct trail *trail)
{
    const dbmend_range *unread = next_unread(trail->image->asked, trail->at);
    const struct cursor *failure = &trail->failure;
    uint64_t got = max_u64(failure->at, failure->wanted ? 0 : failure->rejection.at);
    struct cursor cursor;

    if (unread && unread->offset < trail->at + LOOKAHEAD) {
        uint64_t start = max_u64(unread->offset, trail->at);

        if (start == trail->at
            || (!probe_at(trail, trail->at, (size_t)(start - trail->at), &cursor) && cursor.wanted
                && (cursor.plausible || !all_zero(cursor.view))))
            return min_u64(start + SECTOR, unread->offset + unread->length);
    }
    if (!failure->plausible)
        return trail->at;
    return failure->wanted && trail->image->size - trail->at <= LOOKAHEAD ? trail->image->size
                                                                          : trail->at + got;
}

struct extent trail_close(const struct trail *trail, uint64_t end)
{
    return (struct extent){min_u64(end, trail->image->size), trail->records, trail->first_damage};
}

struct extent trail_break_off(const struct trail *trail, uint64_t end)
{
    /* A value that was cut can seem to hold what follows it in the image. */
    struct extent extent =
        trail_close(trail, image_next_start(trail->image, NULL, trail->last, end));

    extent.records -= extent.records && extent.end < trail->at;
    return extent;
}
