/* The names seen so far, for --strict. */
#ifndef CORE_STREAM_NAMES_H
#define CORE_STREAM_NAMES_H

#include <dbmend/core.h>

#include "core/bytes.h"

struct name;

/* A hash table with a random key, because a file can choose its names to defeat any fixed hash.
 * All zeros is an empty one. */
struct names {
    struct name *newest;
    struct name **buckets;
    size_t bucket_count;
    size_t count;
    uint64_t key;
};

/* `name` is shorter than 4 GiB. */
dbmend_status names_add(struct names *names, struct bytes name, bool *is_new);
void names_free(struct names *names);

#endif
