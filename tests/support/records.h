/* A file's records as hashes of their values, so that millions can be compared. */
#ifndef TESTS_SUPPORT_RECORDS_H
#define TESTS_SUPPORT_RECORDS_H

#include "tests/support/scrap.h"

struct hashed_record {
    uint64_t hash;
    uint64_t unnumbered_hash; /* without a CYDB record's index and time */
    bool is_gap;              /* a CYDB slot of zeros */
};

struct record_list {
    const struct hashed_record *records;
    size_t count;
};

/* In the order in which a check gives them. */
struct record_list list_records(struct bytes file);

bool starts_with_records(struct record_list whole, struct record_list prefix);
bool same_records(struct record_list a, struct record_list b);

#endif
