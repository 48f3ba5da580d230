#include "tests/support/hit.h"

/* Dropping "ab" from "aba" leaves what dropping "ba" does, and so for insertions. */
static struct span over_equal_bytes(struct bytes longer, size_t at, size_t size)
{
    struct span span = {at, at};

    while (span.start && longer.data[span.start - 1] == longer.data[span.start - 1 + size])
        span.start--;
    while (span.end + size < longer.size && longer.data[span.end] == longer.data[span.end + size])
        span.end++;
    return span;
}

/* Where a slot next to a slip is well-formed in the wrong alignment too, a table of random values
 * that really had that slot gives the same bytes with the slip on the slot's other side. */
static struct span over_equal_slots(const struct specimen *specimen,
                                    const struct accident *accident, struct span hit)
{
    const struct cy_layout *layout = &specimen->layout;
    struct bytes file = after_accident(specimen, accident);
    size_t size = cy_slot_size(layout);
    size_t first = specimen->header_size;
    size_t from = (size_t)max_u64(hit.start, first);
    size_t to = (size_t)max_u64(hit.end, first);

    for (size_t at = to + (size - (to - first) % size) % size;
         cy_is_well_formed(layout, slice(file, at, size)); at += size)
        hit.end = at + size;
    for (size_t end = from - (from - first) % size; end >= first + size; end -= size) {
        size_t moved = end - size + accident->insert.size - accident->remove;

        if (!cy_is_well_formed(layout, slice(file, moved, size)))
            break;
        hit.start = end - size;
    }
    return hit;
}

struct span hit_by(const struct specimen *specimen, const struct accident *accident)
{
    if (accident->harm != SLIPS || (accident->remove && accident->insert.size))
        return (struct span){accident->at, accident->at + accident->remove};

    struct bytes longer = accident->remove ? specimen->file : after_accident(specimen, accident);
    struct span hit =
        over_equal_bytes(longer, accident->at, accident->remove + accident->insert.size);

    hit.end += accident->remove;
    if (specimen->family == CYDB && !specimen->is_lifelike)
        return over_equal_slots(specimen, accident, hit);
    return hit;
}
