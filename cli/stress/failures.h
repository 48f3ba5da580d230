/* Failed runs, grouped by cause. The order in which they are added makes no difference. */
#ifndef CLI_STRESS_FAILURES_H
#define CLI_STRESS_FAILURES_H

#include <limits.h>

#include "cli/mutate/originals.h"
#include "cli/stress/cause.h"

enum {
    MOST_CAUSES = 50
};

/* An input, and what the command made of it. */
struct trial {
    const struct original *original;
    uint64_t number; /* in the series of mutants */
    uint8_t *data;
    size_t size;
    bool is_valid;
    bool has_failed;
    struct cause cause; /* if it has */
    struct run_result result;
};

struct failure {
    struct trial trial; /* the best example; it owns its bytes */
    uint64_t count;
    size_t mutant_size;  /* before shrinking */
    bool is_erratic;     /* a second run of the example ended in another way */
    char path[PATH_MAX]; /* once it is saved */
};

/* A zeroed list is empty. */
struct failures {
    struct failure *items[MOST_CAUSES + 1]; /* in the order of their causes */
    size_t count;
    uint64_t runs[FAILURE_KINDS];
    uint64_t omitted; /* runs whose causes come after the first MOST_CAUSES */
};

/* Copies the trial if it is the best example of its cause. False if memory runs out. */
bool failures_add(struct failures *failures, const struct trial *trial);
void failures_free(struct failures *failures);

#endif
