#include "fuzz/oracles/fuse.h"

#include <stdatomic.h>

/* An allocator has no context to keep these in. */
static bool is_armed;
static size_t doomed_call;
static atomic_size_t calls;
static dbmend_status status_due;

void fuse_set(size_t call)
{
    is_armed = true;
    doomed_call = call;
    calls = 0;
    status_due = DBMEND_OK;
}

size_t fuse_remove(dbmend_status *due)
{
    is_armed = false;
    *due = status_due;
    return calls;
}

bool fuse_blows(dbmend_status due)
{
    if (!is_armed || ++calls != doomed_call)
        return false;
    status_due = due;
    return true;
}
