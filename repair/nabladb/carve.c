/* How far a NablaDB file reaches in an image: as far as its header says, if the entries agree. */
#include "core/nabladb/entry.h"
#include "repair/carve/trail.h"

static bool is_start(struct bytes glance)
{
    return starts_with(glance, NABLADB_MAGIC);
}

/* The last entry needs no parsing if its size leads to the end tag, so it may be over the limit. */
static bool leads_to(const struct trail *trail, uint64_t end)
{
    return trail->failure.wanted && trail->at + trail->failure.claimed + NABLADB_END_TAG == end
           && end <= trail->image->size;
}

static struct extent measure(struct image *image, uint64_t start)
{
    struct trail trail = trail_begin(image, start);
    uint64_t stated_end =
        start + NABLADB_HEADER + load_uint(image_peek(image, start + NABLADB_SIZE_AT, 4));

    trail.at += NABLADB_HEADER;
    for (;;) {
        trail_follow(&trail);

        uint64_t tag_end = trail.at + NABLADB_END_TAG;
        size_t zeros = leading_zeros(image_peek(image, trail.at, NABLADB_END_TAG + 1));
        bool has_tag = zeros >= NABLADB_END_TAG;
        bool is_inside = trail.at < stated_end;

        /* Entries behind the end are leftovers, unless the size has already proved wrong. */
        if (has_tag && tag_end >= stated_end)
            return trail_close(&trail, tag_end);
        if (tag_end == stated_end || trail.at == stated_end)
            return trail_break_off(&trail, stated_end);
        if (trail_cross(&trail, trail.at, is_inside ? LONGEST_STATED_GAP : LONGEST_GAP,
                        is_inside ? stated_end : NOWHERE))
            continue;
        /* More zeros than a tag has may be a wiped end. */
        if (is_inside && zeros != NABLADB_END_TAG
            && (stated_end - trail.at <= LONGEST_GAP || leads_to(&trail, stated_end)))
            return trail_break_off(&trail, stated_end);
        return trail_break_off(&trail, has_tag ? tag_end : trail_remains(&trail));
    }
}

const struct carver nabladb_carver = {&nabladb_format, {'_', 'N'}, is_start, measure};
