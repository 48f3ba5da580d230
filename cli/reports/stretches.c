#include "cli/reports/stretches.h"

#include <stdlib.h>
#include <string.h>

static int by_start(const void *a, const void *b)
{
    const struct stretch *left = a;
    const struct stretch *right = b;

    return (left->start > right->start) - (left->start < right->start);
}

static void join(struct stretch *stretch, const struct stretch *next)
{
    stretch->places += next->places - (next->start == stretch->end);
    stretch->records += next->records;
    stretch->bytes += next->bytes;
    if (next->end >= stretch->end) {
        stretch->end = next->end;
        stretch->last = next->last;
    }
    if (!stretch->first_lost.size)
        stretch->first_lost = next->first_lost;
}

static void join_neighbours(struct stretch_list *list)
{
    struct stretch *kept = list->items;

    for (const struct stretch *next = kept + 1; next < list->items + list->count; next++) {
        if (next->start <= kept->end || next->start - kept->end <= list->reach)
            join(kept, next);
        else
            *++kept = *next;
    }
    list->count = (size_t)(kept + 1 - list->items);
}

void stretches_settle(struct stretch_list *list, size_t most)
{
    if (!list->count)
        return;
    qsort(list->items, list->count, sizeof *list->items, by_start);
    for (join_neighbours(list); list->count > most; join_neighbours(list))
        list->reach = 2 * list->reach + 1;
}

bool stretches_add(struct stretch_list *list, const struct stretch *stretch)
{
    /* With room for twice the limit, settling costs little for each stretch. */
    if (list->count == list->capacity && list->capacity >= (size_t)2 * MOST_STRETCHES)
        stretches_settle(list, MOST_STRETCHES);
    if (list->count == list->capacity) {
        size_t capacity = list->capacity ? 2 * list->capacity : 4;
        struct stretch *items = realloc(list->items, capacity * sizeof *items);

        if (!items)
            return false;
        list->items = items;
        list->capacity = capacity;
    }
    list->items[list->count++] = *stretch;
    return true;
}

struct short_name shorten_name(const dbmend_value *name)
{
    struct short_name shortened = {.size = name ? name->as.bytes.size : 0};

    if (shortened.size)
        memcpy(shortened.text, name->as.bytes.data,
               shortened.size < LONGEST_SHOWN_NAME ? shortened.size : LONGEST_SHOWN_NAME);
    return shortened;
}
