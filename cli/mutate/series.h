/* The mutants that the files, --count and --seed stand for, one after another. */
#ifndef CLI_MUTATE_SERIES_H
#define CLI_MUTATE_SERIES_H

#include <limits.h>

#include "cli/mutate/originals.h"
#include "cli/mutate/search.h"

struct mutant_series {
    struct originals originals;
    dbmend_options *options;
    struct mutant_search search;
    uint64_t count;
    uint64_t made;
    size_t loaded;  /* originals that have had their turn, or have it now */
    uint64_t share; /* of the last of those */
    uint64_t made_of_share;
};

struct series_mutant {
    struct found_mutant found; /* its bytes are lent until the next mutant is made */
    const struct original *original;
    uint64_t number;
    char name[PATH_MAX];
};

/* These two complain of their failures. All the files are read first, so that a mistake in the last
 * leaves nothing done. Close the series either way. */
enum exit_code mutant_series_open(struct mutant_series *series, const struct arguments *arguments);

/* Only while `made` is below `count`. */
enum exit_code mutant_series_next(struct mutant_series *series, struct series_mutant *mutant);

void mutant_series_close(struct mutant_series *series);

#endif
