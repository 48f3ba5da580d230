/* Counts hashes, each in constant time. */
#ifndef TESTS_SUPPORT_MULTISET_H
#define TESTS_SUPPORT_MULTISET_H

#include "tests/support/scrap.h"

struct multiset {
    struct multiset_entry *entries;
    size_t size;
};

/* With room for `most` different hashes. */
struct multiset make_multiset(size_t most);
void multiset_add(struct multiset *set, uint64_t hash);

/* Removes it once; false if none is left. */
bool multiset_take(struct multiset *set, uint64_t hash);

#endif
