#include "cli/batch/claims.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "cli/linux/extensions.h"

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const struct claim *)a)->text, ((const struct claim *)b)->text);
}

struct claim *claim(struct claims *claims, const char *text)
{
    size_t size = strlen(text) + 1;
    struct claim *entry = malloc(sizeof *entry + size);

    if (!entry)
        return NULL;
    entry->mark = 0;
    entry->note = NULL;
    memcpy(entry->text, text, size);

    struct claim **node = tsearch(entry, &claims->tree, compare_entries);

    if (!node || *node != entry)
        free(entry);
    return node ? *node : NULL;
}

/* tfind passes the key that it looks for first. */
static int compare_with_entry(const void *text, const void *entry)
{
    return strcmp(text, ((const struct claim *)entry)->text);
}

bool is_claimed(const struct claims *claims, const char *text)
{
    return tfind(text, &claims->tree, compare_with_entry) != NULL;
}

static void free_entry(void *entry)
{
    free(((struct claim *)entry)->note);
    free(entry);
}

void claims_free(struct claims *claims)
{
    free_tree(claims->tree, free_entry);
}
