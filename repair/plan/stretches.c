#include "repair/plan/stretches.h"

#include <stdlib.h>

enum {
    /* From then on, a layer's changes count as one, which bounds the memory. */
    MOST_CHANGES = 1 << 17
};

void stretch_set_free(struct stretch_set *stretches)
{
    free(stretches->list);
    *stretches = (struct stretch_set){.store = stretches->store};
}

void stretch_set_add(struct stretch_set *stretches, struct stretch stretch)
{
    struct stretch *last = stretches->count ? &stretches->list[stretches->count - 1] : NULL;

    if (last && last->start <= stretch.start && stretch.start <= last->end) {
        last->end = max_u64(last->end, stretch.end);
        return;
    }

    struct stretch *list = store_grow(stretches->store, stretches->list, &stretches->capacity,
                                      stretches->count + 1, sizeof *list);

    if (list) {
        stretches->list = list;
        list[stretches->count++] = stretch;
    }
}

static int by_start(const void *left, const void *right)
{
    const struct stretch *a = left;
    const struct stretch *b = right;

    return (a->start > b->start) - (a->start < b->start);
}

void stretch_set_sort(struct stretch_set *stretches)
{
    size_t count = stretches->count;

    if (count)
        qsort(stretches->list, count, sizeof *stretches->list, by_start);
    stretches->count = 0;
    for (size_t i = 0; i < count; i++)
        stretch_set_add(stretches, stretches->list[i]);
}

size_t stretch_set_find(const struct stretch_set *stretches, uint64_t at)
{
    size_t low = 0;

    for (size_t high = stretches->count; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (stretches->list[middle].end > at)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

uint64_t stretch_set_overlap(const struct stretch_set *stretches, struct stretch stretch)
{
    uint64_t total = 0;

    for (size_t i = stretch_set_find(stretches, stretch.start);
         i < stretches->count && stretches->list[i].start < stretch.end; i++)
        total += min_u64(stretches->list[i].end, stretch.end)
                 - max_u64(stretches->list[i].start, stretch.start);
    return total;
}

bool stretch_set_reach(const struct stretch_set *stretches, struct stretch stretch, uint64_t margin)
{
    size_t first =
        stretch.start > margin ? stretch_set_find(stretches, stretch.start - margin - 1) : 0;

    return first < stretches->count && stretches->list[first].start <= stretch.end + margin;
}

/* Adds the parts of `from` that lie in `part`, which starts at `to` on the layer's other side. */
static void carry_over(struct stretch_set *out, const struct stretch_set *from, struct stretch part,
                       uint64_t to)
{
    for (size_t i = part.start ? stretch_set_find(from, part.start - 1) : 0;
         i < from->count && from->list[i].start <= part.end; i++) {
        struct stretch inside = {max_u64(from->list[i].start, part.start),
                                 min_u64(from->list[i].end, part.end)};

        if (size_of(inside) || !size_of(from->list[i]))
            stretch_set_add(out, (struct stretch){inside.start - part.start + to,
                                                  inside.end - part.start + to});
    }
}

static void replace(struct stretch_set *stretches, struct stretch_set *moved,
                    const struct edit_reader *reader)
{
    store_fail(stretches->store, reader->bytes.status);
    stretch_set_sort(moved);
    stretch_set_free(stretches);
    *stretches = *moved;
}

void stretch_set_raise(struct stretch_set *stretches, const struct layer *layer)
{
    struct stretch_set raised = {.store = stretches->store};
    struct edit_reader reader;

    if (!stretches->count)
        return;
    for (edit_reader_open(&reader, &layer->edits, 0); reader.has_edit; edit_reader_next(&reader)) {
        const struct edit *edit = &reader.edit;
        const dbmend_edit *span = &edit->span;

        carry_over(&raised, stretches, (struct stretch){reader.mark.input_end, span->offset},
                   reader.mark.result_end);
        if (edit->origin == FROM_INPUT)
            carry_over(&raised, stretches, (struct stretch){edit->from, edit->from + span->insert},
                       span->result_offset);
        else if (!layer->copy && edit_result_size(edit)
                 && stretch_set_overlap(
                     stretches, (struct stretch){span->offset, span->offset + span->remove}))
            stretch_set_add(&raised,
                            (struct stretch){span->result_offset,
                                             span->result_offset + edit_result_size(edit)});
    }
    carry_over(&raised, stretches, (struct stretch){layer->edits.end.input_end, layer->below->size},
               layer->edits.end.result_end);
    replace(stretches, &raised, &reader);
}

void stretch_set_lower(struct stretch_set *stretches, const struct layer *layer)
{
    struct stretch_set lowered = {.store = stretches->store};
    struct edit_reader reader;

    for (edit_reader_open(&reader, &layer->edits, 0); reader.has_edit; edit_reader_next(&reader)) {
        const dbmend_edit *span = &reader.edit.span;

        carry_over(&lowered, stretches,
                   (struct stretch){reader.mark.result_end, span->result_offset},
                   reader.mark.input_end);
        stretch_set_add(&lowered, (struct stretch){lowered.count < MOST_CHANGES
                                                       ? span->offset
                                                       : lowered.list[lowered.count - 1].start,
                                                   span->offset + span->remove});
    }
    carry_over(&lowered, stretches,
               (struct stretch){layer->edits.end.result_end, layer->result.size},
               layer->edits.end.input_end);
    replace(stretches, &lowered, &reader);
}
