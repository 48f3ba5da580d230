#include "repair/duplicates/moved_blocks.h"

enum {
    PAGE = 8 * SECTOR,
    /* A record stays well-formed if only so many bytes of it lie beyond an edge. */
    LAST_VALUE = 16,
    /* Two blocks that were swapped have no more. */
    MOST_EDGES = MOST_SUSPECTS / 2
};

static size_t list_edges(const struct seams *seams, uint64_t block, uint64_t edges[MOST_SEAMS])
{
    size_t count = 0;

    for (size_t i = 0; i < seams->count; i++) {
        struct stretch seam = seams->first[i];
        uint64_t edge = seam.end / block * block;

        /* A wider one is noise or a wipe, and lies on an edge by its size alone. */
        if (edge && edge + LAST_VALUE >= seam.start && size_of(seam) < block / 2
            && (!count || edges[count - 1] != edge))
            edges[count++] = edge;
    }
    return count;
}

/* A break in the order right behind a seam is the same accident. */
static size_t count_apart(const struct seams *seams)
{
    size_t count = 0;

    for (size_t i = 0; i < seams->count; i++)
        count += !i || seams->first[i].start != seams->first[i - 1].end;
    return count;
}

static bool suspect_edges_of(dbmend_plan *plan, const struct seams *seams, uint64_t block)
{
    uint64_t edges[MOST_SEAMS];
    size_t count = list_edges(seams, block, edges);

    if (count < 2 || count > MOST_EDGES || 2 * count <= count_apart(seams))
        return false;
    for (size_t i = 0; i < count; i++) {
        plan_suspect(plan, edges[i] - block, edges[i] - block);
        plan_suspect(plan, edges[i] + block, edges[i] + block);
    }
    return true;
}

void suspect_other_edges(dbmend_plan *plan, const struct seams *seams)
{
    if (seams->count <= MOST_SEAMS && !suspect_edges_of(plan, seams, PAGE))
        (void)suspect_edges_of(plan, seams, SECTOR);
}
