#include "core/stream/names.h"

#include <stdlib.h>
#include <unistd.h>

#include "core/posix_2024.h"

#define PRIME UINT64_C(0x7FFFFFFF)

enum {
    FIRST_BUCKETS = 16
};

struct name {
    struct name *older;
    struct name *next_in_bucket;
    uint32_t hash;
    uint32_t size;
    uint8_t text[];
};

static uint64_t random_key(const void *address)
{
    /* Where the system refuses, the address is still hard to guess. */
    uint64_t key = (uintptr_t)address * UINT64_C(0x9E3779B97F4A7C15);

    (void)!getentropy(&key, sizeof key);
    return key;
}

/* The name as a polynomial, at a random point: two names agree at few. The odd factor then
 * spreads the values over the upper bits, which choose the bucket. */
static uint32_t hash_of(struct bytes name, uint64_t key)
{
    uint64_t point = key & PRIME;
    uint64_t sum = name.size;

    for (size_t at = 0; at < name.size; at += 3)
        sum = (sum * point + load_uint(slice(name, at, 3))) % PRIME;
    return (uint32_t)(sum * (key >> 32 | 1));
}

static struct name **bucket_of(const struct names *names, uint32_t hash)
{
    return &names->buckets[hash * (uint64_t)names->bucket_count >> 32];
}

static void link_name(const struct names *names, struct name *name)
{
    struct name **bucket = bucket_of(names, name->hash);

    name->next_in_bucket = *bucket;
    *bucket = name;
}

static bool grow(struct names *names)
{
    size_t count = (size_t)max_u64(2 * names->bucket_count, FIRST_BUCKETS);
    struct name **buckets = calloc(count, sizeof(struct name *));

    if (!buckets)
        return false;
    if (!names->buckets)
        names->key = random_key(buckets);
    free(names->buckets);
    names->buckets = buckets;
    names->bucket_count = count;
    for (struct name *name = names->newest; name; name = name->older)
        link_name(names, name);
    return true;
}

dbmend_status names_add(struct names *names, struct bytes name, bool *is_new)
{
    if (names->count == names->bucket_count && !grow(names))
        return DBMEND_NO_MEMORY;

    uint32_t hash = hash_of(name, names->key);

    *is_new = false;
    for (const struct name *seen = *bucket_of(names, hash); seen; seen = seen->next_in_bucket)
        if (seen->size == name.size && memcmp(seen->text, name.data, name.size) == 0)
            return DBMEND_OK;

    struct name *copy = malloc(sizeof *copy + name.size);

    *is_new = true;
    if (!copy)
        return DBMEND_NO_MEMORY;
    *copy = (struct name){.older = names->newest, .hash = hash, .size = (uint32_t)name.size};
    memcpy(copy->text, name.data, name.size);
    link_name(names, copy);
    names->newest = copy;
    names->count++;
    return DBMEND_OK;
}

void names_free(struct names *names)
{
    while (names->newest) {
        struct name *name = names->newest;

        names->newest = name->older;
        free(name);
    }
    free(names->buckets);
    *names = (struct names){0};
}
