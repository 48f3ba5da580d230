/* Bytes that were never read hold whatever the rescue's output held before. As zeros they cannot
 * pass for a header, and the searches take them for damage. */
#include "repair/encoding/conversions.h"
#include "repair/plan/compare.h"

void blank_unread_bytes(dbmend_plan *plan)
{
    struct stretch_set unread = plan_unread(plan);
    struct layer *layer = unread.count ? plan_begin(plan) : NULL;

    if (layer) {
        layer->is_conversion = true;
        layer_fix(
            layer,
            (struct fix){.wording = FIX_UNREAD,
                         .numbers = {stretch_set_overlap(&unread, (struct stretch){0, UINT64_MAX}),
                                     unread.count},
                         .offset = unread.list[0].start});
        for (const struct stretch *one = unread.list; one < unread.list + unread.count; one++)
            if (nonzero_in(&plan->store, plan->input, *one))
                layer_zero(layer, one->start, size_of(*one), size_of(*one));
    }
    (void)plan_push(plan, layer);
    stretch_set_free(&unread);
}
