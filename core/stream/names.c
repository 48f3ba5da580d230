#include "core/stream/names.h"

#include <search.h>
#include <stdlib.h>

struct name {
    struct name *older;
    size_t size;
    uint8_t text[];
};

static int compare_names(const void *left, const void *right)
{
    const struct name *a = left;
    const struct name *b = right;

    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return memcmp(a->text, b->text, a->size);
}

dbmend_status names_add(struct names *names, struct bytes name, bool *is_new)
{
    struct name *copy = malloc(sizeof *copy + name.size);

    if (!copy)
        return DBMEND_NO_MEMORY;
    copy->older = names->newest;
    copy->size = name.size;
    memcpy(copy->text, name.data, name.size);

    struct name **node = tsearch(copy, &names->root, compare_names);

    *is_new = node && *node == copy;
    if (*is_new)
        names->newest = copy;
    else
        free(copy);
    return node ? DBMEND_OK : DBMEND_NO_MEMORY;
}

void names_free(struct names *names)
{
    while (names->newest) {
        struct name *name = names->newest;

        names->newest = name->older;
        (void)tdelete(name, &names->root, compare_names);
        free(name);
    }
}
