/* How far a dr4 file reaches in an image: to the terminator of the last document in a row. */
#include "core/dr4/header.h"
#include "repair/carve/trail.h"

/* Returns whether it is an appender's log. */
static bool open_document(struct trail *trail, uint64_t at)
{
    struct scan *scan = &trail->image->scan;

    image_seek(trail->image, at);

    bool is_log = dr4_is_bare_magic(scan, at);

    trail->dialect = is_log ? dr4_syntax.dialects[0] : dr4_read_header(scan, at).dialect;
    trail->at = at + (is_log ? DR4_MAGIC.size : DR4_HEADER);
    return is_log;
}

static bool is_terminator(struct image *image, uint64_t at)
{
    return leading_zeros(image_peek(image, at, DR4_TERMINATOR)) == DR4_TERMINATOR;
}

/* Goes on in the document at `at`, if one is there that has a row, or is empty. */
static bool join_document(struct trail *trail, uint64_t at, bool *is_log)
{
    struct trail ahead = *trail;

    if (!dr4_is_header(image_peek(trail->image, at, START_GLANCE)))
        return false;

    bool is_next_log = open_document(&ahead, at);

    trail_follow(&ahead);
    /* Without a terminator in front, only a log's next run belongs to the same file. */
    if ((at == trail->at && !(*is_log && is_next_log))
        || (ahead.records == trail->records && !is_terminator(trail->image, ahead.at)))
        return false;
    *trail = ahead;
    *is_log = is_next_log;
    return true;
}

/* Zeros that are damage look like a terminator, but rows go on where they end. */
static bool cross_zeros(struct trail *trail)
{
    uint64_t end = image_skip_zeros(trail->image, trail->at, trail->at + LONGEST_GAP);

    return trail_cross(trail, end - DR4_TERMINATOR, NEAR_GAP, NOWHERE);
}

static struct extent end_at_damage(struct trail *trail, bool is_log)
{
    struct image *image = trail->image;
    uint64_t claimed = trail->failure.claimed;

    if (!is_log && claimed && claimed <= LOOKAHEAD
        && (trail->failure.plausible || claimed <= START_GLANCE)
        && is_terminator(image, trail->at + claimed))
        return trail_break_off(trail, trail->at + claimed + DR4_TERMINATOR);
    return trail_break_off(trail, trail_remains(trail));
}

static struct extent measure(struct image *image, uint64_t start)
{
    struct trail trail = trail_begin(image, start);
    bool is_log = open_document(&trail, start);

    for (;;) {
        trail_follow(&trail);

        bool is_terminated = is_terminator(image, trail.at);
        uint64_t end = trail.at + (is_terminated ? DR4_TERMINATOR : 0);

        if (join_document(&trail, end, &is_log)
            || (is_terminated ? cross_zeros(&trail)
                              : trail_cross(&trail, trail.at, LONGEST_GAP, NOWHERE)))
            continue;
        if (!is_terminated)
            return end_at_damage(&trail, is_log);
        /* A log has no terminator of its own, so a long run of zeros is not part of it. */
        if (is_log && leading_zeros(image_peek(image, end, 1)))
            end = trail_remains(&trail);
        return trail_close(&trail, end);
    }
}

const struct carver dr4_carver = {&dr4_format, {'S', '^'}, dr4_is_header, measure};
