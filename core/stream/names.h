/* The names seen so far, for --strict. */
#ifndef CORE_STREAM_NAMES_H
#define CORE_STREAM_NAMES_H

#include <dbmend/core.h>

#include "core/bytes.h"

struct name;

/* A balanced tree, because a file can choose its names to defeat any fixed hash. */
struct names {
    void *root;
    struct name *newest;
};

dbmend_status names_add(struct names *names, struct bytes name, bool *is_new);
void names_free(struct names *names);

#endif
