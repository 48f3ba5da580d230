/* Finds mutants of a wanted kind that were not found before. */
#ifndef CLI_MUTATE_SEARCH_H
#define CLI_MUTATE_SEARCH_H

#include <dbmend/mutate.h>

enum mutant_kind {
    MUTANT_VALID,
    MUTANT_SUBTLE, /* one error, behind a right magic and checksum */
    MUTANT_ANY
};

struct mutant_search {
    dbmend_mutator *mutator;
    const dbmend_format *format;
    uint64_t seed;
    uint64_t *seen; /* a hash table of hashes, in which 0 is a free place */
    size_t places;
};

struct found_mutant {
    dbmend_mutant mutant;
    uint64_t errors;
    uint64_t warnings;
    const dbmend_code *first_error; /* or NULL */
};

/* Adds what a check finds in `found->mutant` to its counts. It replaces the finding callback of
 * `options`, and fails as dbmend_check does. */
dbmend_status mutant_judge(struct found_mutant *found, dbmend_options *options);

/* `files` is the number of originals and mutants in all. False if memory runs out; close the search
 * either way. */
bool mutant_search_open(struct mutant_search *search, uint64_t seed, size_t files);
void mutant_search_close(struct mutant_search *search);

/* Goes on from another valid file. */
dbmend_status mutant_search_load(struct mutant_search *search, const void *data, size_t size,
                                 const dbmend_format *format);

/* Checks each candidate with `options`, whose finding callback it replaces. Fails with
 * DBMEND_NO_MEMORY, or with DBMEND_STOPPED if the file has no more such mutants. */
dbmend_status mutant_search_next(struct mutant_search *search, enum mutant_kind kind,
                                 dbmend_options *options, struct found_mutant *found);

#endif
