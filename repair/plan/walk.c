/* Hands a finished plan's fixes and edits to the caller. */
#include "repair/plan/plan.h"

struct visitor {
    dbmend_fix_fn *on_fix;
    dbmend_edit_fn *on_edit;
    void *context;
};

/* The edits of all layers lie mixed in one log, but each layer's are in the order of its fixes. */
static bool is_at_edit_of(struct edit_reader *reader, uint64_t fix)
{
    while (reader->has_edit && reader->edit.fix % MOST_LAYERS != fix % MOST_LAYERS)
        edit_reader_next(reader);
    return reader->has_edit && reader->edit.fix == fix;
}

/* Where an offset of the source below a layer lies in the input. */
static dbmend_status trace_to_input(const dbmend_plan *plan, size_t depth, uint64_t *offset)
{
    struct edit_reader reader;

    while (depth-- > 0) {
        edit_reader_open(&reader, &plan->layers[depth]->edits, *offset);
        while (reader.has_edit
               && reader.edit.span.result_offset + edit_result_size(&reader.edit) <= *offset)
            edit_reader_next(&reader);
        if (reader.bytes.status != DBMEND_OK)
            return reader.bytes.status;
        *offset = min_u64(*offset - reader.mark.result_end + reader.mark.input_end,
                          reader.has_edit ? reader.edit.span.offset : UINT64_MAX);
    }
    *offset = min_u64(*offset, plan->input->size);
    return DBMEND_OK;
}

static void measure_fix(struct edit_reader *scout, uint64_t id, dbmend_fix *fix)
{
    if (is_at_edit_of(scout, id))
        fix->offset = scout->edit.span.offset;
    for (; is_at_edit_of(scout, id); edit_reader_next(scout))
        fix->length = scout->edit.span.offset + scout->edit.span.remove - fix->offset;
}

static dbmend_status walk_layer(const dbmend_plan *plan, const struct layer *layer,
                                const struct visitor *visitor)
{
    struct spool_reader fixes;
    struct edit_reader scout;
    struct edit_reader edits;
    struct told_fix told;

    spool_reader_open(&fixes, &layer->fixes, 0);
    edit_reader_open(&scout, &plan->edits, 0);
    edit_reader_open(&edits, &plan->edits, 0);
    for (uint64_t id = layer->depth; spool_reader_has_more(&fixes); id += MOST_LAYERS) {
        layer_read_fix(layer, &fixes, &told);
        if (!is_at_edit_of(&scout, id)
            && trace_to_input(plan, layer->depth, &told.fix.offset) != DBMEND_OK)
            return DBMEND_SCRATCH_FAILED;
        measure_fix(&scout, id, &told.fix);
        if (fixes.status != DBMEND_OK || scout.bytes.status != DBMEND_OK
            || edits.bytes.status != DBMEND_OK)
            return DBMEND_SCRATCH_FAILED;
        if (visitor->on_fix && !visitor->on_fix(visitor->context, &told.fix))
            return DBMEND_STOPPED;
        for (; visitor->on_edit && is_at_edit_of(&edits, id); edit_reader_next(&edits))
            if (!visitor->on_edit(visitor->context, &edits.edit.span))
                return DBMEND_STOPPED;
    }
    return edits.bytes.status;
}

dbmend_status dbmend_plan_walk(const dbmend_plan *plan, dbmend_fix_fn *on_fix,
                               dbmend_edit_fn *on_edit, void *context)
{
    struct visitor visitor = {on_fix, on_edit, context};
    dbmend_status status = DBMEND_OK;

    for (size_t i = 0; i < plan->depth && status == DBMEND_OK; i++)
        status = walk_layer(plan, plan->layers[i], &visitor);
    return status;
}
