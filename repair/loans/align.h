/* Lines a file up with a copy of it, however either has shifted. */
#ifndef REPAIR_LOANS_ALIGN_H
#define REPAIR_LOANS_ALIGN_H

#include "repair/plan/compare.h"

/* `size` bytes at `own` of the file equal those at `lent` of the copy. */
struct shared_run {
    uint64_t own;
    uint64_t lent;
    uint64_t size;
};

/* The first starts at the start of both, and the last ends at their ends. Either may be empty. */
struct alignment {
    struct shared_run *runs;
    size_t count;
    size_t capacity;
};

/* Finds the runs that come in the same order in both, and cover most. Free `runs`. */
struct alignment align(struct store *store, const dbmend_source *own, const dbmend_source *lent);

#endif
