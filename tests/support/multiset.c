#include "tests/support/multiset.h"

struct multiset_entry {
    uint64_t hash;
    uint32_t count;
    bool is_used;
};

struct multiset make_multiset(size_t most)
{
    size_t size = 2 * most + 1;

    return (struct multiset){scrap(size * sizeof(struct multiset_entry)), size};
}

static struct multiset_entry *entry_for(struct multiset *set, uint64_t hash)
{
    size_t at = (size_t)(hash % set->size);

    while (set->entries[at].is_used && set->entries[at].hash != hash)
        at = (at + 1) % set->size;
    return &set->entries[at];
}

void multiset_add(struct multiset *set, uint64_t hash)
{
    struct multiset_entry *entry = entry_for(set, hash);

    *entry = (struct multiset_entry){hash, entry->count + 1, true};
}

bool multiset_take(struct multiset *set, uint64_t hash)
{
    struct multiset_entry *entry = entry_for(set, hash);

    if (!entry->count)
        return false;
    entry->count--;
    return true;
}
