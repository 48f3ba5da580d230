#include "tests/support/damage.h"

#include "tests/support/fairness.h"

enum {
    EVERY = (1 << FAMILIES) - 1,
    ONLY_NABLADB = 1 << NABLADB,
    ONLY_CYDB = 1 << CYDB,
    NOT_CYDB = EVERY & ~ONLY_CYDB,
    LEAST_DISTANCE = 256,
    TRIES_PER_ACCIDENT = 12
};

static struct accident slip(const struct specimen *specimen, struct dice *dice)
{
    return one_in(dice, 2) ? bytes_inserted(specimen, dice) : bytes_dropped(specimen, dice);
}

static struct accident slip_or_noise(const struct specimen *specimen, struct dice *dice)
{
    return one_in(dice, 3) ? noise(specimen, dice) : slip(specimen, dice);
}

static struct accident any_accident(const struct specimen *specimen, struct dice *dice)
{
    static accident_fn *const others[] = {
        structure_byte, noise,         text_written,     sector_zeroed,  block_misplaced, cut,
        bytes_inserted, bytes_dropped, stretch_repeated, sector_missing, bytes_behind};
    accident_fn *accident = one_in(dice, 4) ? header_byte : others[below(dice, COUNT_OF(others))];

    /* Zeroed slots read as gaps. */
    if (accident == sector_zeroed && specimen->family == CYDB)
        accident = noise;
    return accident(specimen, dice);
}

const struct damage_kind *damage_kind_at(size_t index)
{
    static const struct damage_kind kinds[] = {
        {"structure-byte", structure_byte, 1, .families = EVERY},
        {"any-byte", any_byte, 1, .families = ONLY_NABLADB},
        {"two-bits", two_bits, 1, .families = ONLY_NABLADB},
        {"checksum", checksum_overwritten, 1, .families = ONLY_NABLADB},
        {"ending-cut", ending_cut, 1, .families = NOT_CYDB},
        {"index-value", index_value, 1, .families = ONLY_CYDB},
        {"index-behind", index_behind, 1, .families = ONLY_CYDB},
        {"index-torn", index_torn, 1, .families = ONLY_CYDB},
        {"index-wiped", index_wiped, 1, .families = ONLY_CYDB},
        {"crlf", .convert = to_crlf, .families = EVERY},
        {"saved-as-utf-8", .convert = to_utf8, .families = EVERY},
        {"saved-as-utf-16", .convert = to_utf16, .families = EVERY},
        {"bytes-in-front", bytes_in_front, 1, .families = EVERY},
        {"bytes-behind", bytes_behind, 1, .families = EVERY & ~ONLY_NABLADB},
        {"stretch-repeated", stretch_repeated, 1, .families = EVERY},
        {"copy-restarted", copy_restarted, 1, .families = EVERY},
        {"databases-joined", databases_joined, 1, .families = 1 << CDB | 1 << DR4},
        {"cut", cut, 1, .families = EVERY},
        {"tail-zeroed", tail_zeroed, 1, .families = NOT_CYDB},
        {"sector-zeroed", sector_zeroed, 1, .families = NOT_CYDB},
        {"sector-missing", sector_missing, 1, .families = EVERY},
        {"block-misplaced", block_misplaced, 1, .families = EVERY},
        {"header-lost", header_lost, 1, .families = EVERY},
        {"noise", noise, 1, .families = EVERY},
        {"text-written", text_written, 1, .families = EVERY},
        {"bytes-inserted", bytes_inserted, 1, .families = EVERY},
        {"bytes-dropped", bytes_dropped, 1, .families = EVERY},
        {"dropped-near-end", dropped_near_end, 1, .families = EVERY},
        {"four-places", slip_or_noise, 4, .families = EVERY},
        {"two-accidents", any_accident, 2, .families = EVERY, .are_different = true},
        {"three-accidents", any_accident, 3, .families = EVERY, .are_different = true},
        {"accident-then-crlf", any_accident, 1, to_crlf, .families = EVERY},
        {"accident-then-saved", any_accident, 1, to_any_unicode, .families = EVERY},
        {"million-slips", slip, 3, .families = ONLY_CYDB, .is_large = true},
        {"million-noise", noise, 3, .families = ONLY_CYDB, .is_large = true},
        {"million-repeat", stretch_repeated, 1, .families = ONLY_CYDB, .is_large = true},
        {"million-accidents", any_accident, 4, .families = ONLY_CYDB, .are_different = true,
         .is_large = true},
    };

    return index < COUNT_OF(kinds) ? &kinds[index] : NULL;
}

static bool are_near(struct span a, struct span b)
{
    return a.end && b.end && a.start < b.end + LEAST_DISTANCE && b.start < a.end + LEAST_DISTANCE;
}

static bool are_apart(const struct accident *a, const struct accident *b)
{
    struct span one = {a->at, a->at + a->remove};
    struct span other = {b->at, b->at + b->remove};

    return !are_near(one, other) && !are_near(one, b->source) && !are_near(a->source, other);
}

/* Whether the accident behind the wreck's last may join them. */
static bool is_acceptable(const struct damage_kind *kind, const struct specimen *specimen,
                          const struct wreck *wreck)
{
    const struct accident *added = &wreck->accidents[wreck->accident_count];

    if (!added->name)
        return false;
    for (const struct accident *other = wreck->accidents; other < added; other++)
        if (!are_apart(added, other)
            || (kind->are_different && strcmp(added->name, other->name) == 0))
            return false;
    return !is_ambiguous(specimen, wreck->accidents, wreck->accident_count + 1)
           && is_seen_or_harmless(specimen, added, kind->accident_count == 1);
}

struct wreck make_wreck(const struct damage_kind *kind, const struct specimen *specimen,
                        struct dice *dice)
{
    struct wreck wreck = {0};
    size_t tries = specimen->record_count ? TRIES_PER_ACCIDENT * kind->accident_count : 0;

    for (; tries > 0 && wreck.accident_count < kind->accident_count; tries--) {
        wreck.accidents[wreck.accident_count] = kind->accident(specimen, dice);
        if (is_acceptable(kind, specimen, &wreck))
            wreck.accident_count++;
    }
    finish_wreck(specimen, &wreck, kind->convert, dice);
    wreck.is_case &= wreck.accident_count == kind->accident_count;
    return wreck;
}
