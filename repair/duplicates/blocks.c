/* Whether a match is sectors that were written in the wrong place. */
#include "repair/duplicates/finder.h"
#include "repair/plan/compare.h"

/* That the record which runs over the edge of a block from elsewhere is sound all the same. */
#define UNSEEN_EDGE BITS(24)

enum {
    /* Fewer bytes have a twin by chance. */
    FEWEST_NONZERO = 4
};

static bool has_seam_within(const struct finder *finder, uint64_t at, uint64_t distance)
{
    for (size_t i = 0; i < min_u64(finder->seams->count, MOST_SEAMS); i++)
        if (at + distance >= finder->seams->first[i].start
            && at <= finder->seams->first[i].end + distance)
            return true;
    return false;
}

static bool has_seam_at(const struct finder *finder, uint64_t at)
{
    return has_seam_within(finder, at, NEEDLE);
}

static void add_block(const struct finder *finder, struct stretch block)
{
    struct duplicates *duplicates = finder->duplicates;
    bool has_header = !block.start && !plan_check(finder->plan)->headless;

    if (block.start < block.end && !has_header && duplicates->block_count < MOST_DUPLICATES
        && (!duplicates->block_count
            || duplicates->blocks[duplicates->block_count - 1].end <= block.start))
        duplicates->blocks[duplicates->block_count++] = block;
}

/* A repeat has one seam, in the middle. Sectors from next door have one at their far end too, or
 * have taken the header; but that seam may also be another accident's. */
cost add_copy_as_block(const struct finder *finder, uint64_t start, uint64_t size,
                       uint64_t overhang)
{
    bool is_first_foreign = start ? has_seam_at(finder, start) : plan_check(finder->plan)->headless;
    uint64_t first = is_first_foreign ? start : start + size;
    uint64_t far_end = is_first_foreign ? start : start + 2 * size;

    if (size % SECTOR || is_first_foreign == has_seam_at(finder, start + 2 * size))
        return IMPOSSIBLE;
    add_block(finder, (struct stretch){first + overhang, first + size});
    return (!far_end || has_seam_within(finder, far_end, overhang) ? 0 : UNSEEN_EDGE)
           /* A block leaves a surplus to some other accident. */
           + (finder->seams->surplus[0] >= size
                  ? cost_of_accident(finder->size) + cost_of_slip(size)
                  : 0);
}

static unsigned seams_at_edges(const struct finder *finder, struct stretch block, uint64_t distance)
{
    return (unsigned)has_seam_within(finder, block.start, distance)
           + has_seam_within(finder, block.end, distance);
}

/* A seam near an edge may be another accident's, so one right on it counts for more. */
static unsigned signs_of_block(const struct finder *finder, uint64_t start, uint64_t size)
{
    struct stretch block = {start, start + size};

    return 3 * seams_at_edges(finder, block, NEEDLE) + seams_at_edges(finder, block, 0);
}

void add_if_sectors(const struct finder *finder, struct match match)
{
    uint64_t end = match.here + match.size;
    struct stretch block = {(match.here + SECTOR - 1) / SECTOR * SECTOR, end / SECTOR * SECTOR};

    /* Of two copies, one is where it belongs. */
    for (size_t i = 0; i < finder->duplicates->block_count; i++)
        if (finder->duplicates->blocks[i].start < match.there + match.size
            && match.there < finder->duplicates->blocks[i].end)
            return;

    unsigned edges = seams_at_edges(finder, (struct stretch){match.here, end}, NEEDLE);

    /* Sectors lie whole sectors apart, unless a slip has left another seam. */
    if ((match.size < SECTOR && end != finder->size) || !edges
        || signs_of_block(finder, match.here, match.size)
               < signs_of_block(finder, match.there, match.size)
        || (distance_of(match) % SECTOR && finder->seams->places <= edges))
        return;
    if (end == finder->size)
        block.end = end;
    /* A slip in front of it has moved it off the sectors, but has not changed its size, which is
     * whole sectors unless the file ends there. */
    if (block.start - match.here > OVERHANG || end - block.end > OVERHANG) {
        uint64_t overhang = end == finder->size ? 0 : match.size % SECTOR;

        if (overhang > OVERHANG || finder->seams->first[0].end + NEEDLE >= match.here)
            return;
        block = (struct stretch){match.here + overhang, end - overhang};
    }
    add_block(finder, block);
}

/* The file's last sector is seldom full, so it may be too short to match in the usual way. */
void examine_last_sector(const struct finder *finder)
{
    uint64_t start = finder->size / SECTOR * SECTOR;
    struct stretch last = {start, finder->size};

    if (start && size_of(last) >= SHORTEST_NEEDLE
        && (has_seam_at(finder, start) || has_seam_at(finder, finder->size))
        && nonzero_in(&finder->plan->store, plan_top(finder->plan), last) >= FEWEST_NONZERO
        && only_twin(sectors_of(finder), last) != NOWHERE)
        add_block(finder, last);
}
