#include "cli/stress/shrink.h"

#include <stdlib.h>

#include "cli/files/interrupt.h"
#include "cli/mutate/search.h"

enum {
    MOST_RUNS = 300,
    MOST_TIMEOUTS = 6,
    /* Candidates that are never run take time too, on a large file. */
    MOST_BYTES_HANDLED = 64 << 20,
    DRAWS_AT_A_SIZE = 48,
    RUNS_AT_A_SIZE = 12
};

struct shrinker {
    struct trial *best;
    struct trial candidate; /* its bytes have room for any */
    run_trial_fn *run;
    void *context;
    dbmend_options *options;
    dbmend_mutator *mutator;
    uint64_t seed;
    unsigned runs;
    unsigned timeouts;
    size_t bytes_handled;
    bool has_given_up;
};

static bool may_go_on(const struct shrinker *shrinker)
{
    return !shrinker->has_given_up && !interrupted() && shrinker->runs < MOST_RUNS
           && shrinker->timeouts < MOST_TIMEOUTS && shrinker->bytes_handled < MOST_BYTES_HANDLED;
}

static bool fails_alike(struct shrinker *shrinker)
{
    struct trial *candidate = &shrinker->candidate;

    shrinker->has_given_up = !shrinker->run(shrinker->context, candidate);
    if (shrinker->has_given_up)
        return false;
    shrinker->runs++;
    shrinker->timeouts += candidate->result.ending == ENDED_BY_TIMEOUT;
    return candidate->has_failed && compare_causes(&candidate->cause, &shrinker->best->cause) == 0;
}

/* True if the candidate has become the best. */
static bool try_candidate(struct shrinker *shrinker)
{
    struct trial *candidate = &shrinker->candidate;
    struct found_mutant found = {.mutant = {.data = candidate->data, .size = candidate->size}};
    uint8_t *spare = shrinker->best->data;

    shrinker->bytes_handled += candidate->size;
    candidate->is_valid = mutant_judge(&found, shrinker->options) == DBMEND_OK && !found.errors;
    if ((shrinker->best->is_valid && !candidate->is_valid) || !fails_alike(shrinker))
        return false;
    *shrinker->best = *candidate;
    candidate->data = spare;
    return true;
}

static bool try_mutants(struct shrinker *shrinker, size_t most)
{
    unsigned last_run = shrinker->runs + RUNS_AT_A_SIZE;

    for (int i = 0; i < DRAWS_AT_A_SIZE && shrinker->runs < last_run && may_go_on(shrinker); i++) {
        dbmend_mutant mutant;

        shrinker->bytes_handled += shrinker->best->size;
        if (dbmend_mutate(shrinker->mutator, shrinker->seed++, most, &mutant) != DBMEND_OK)
            continue;
        memcpy(shrinker->candidate.data, mutant.data, mutant.size);
        shrinker->candidate.size = mutant.size;
        if (try_candidate(shrinker))
            return true;
    }
    return false;
}

/* The mutator takes out records, and makes the sizes and the checksum right again. */
static void shrink_by_mutating(struct shrinker *shrinker)
{
    const struct trial *best = shrinker->best;

    for (size_t cut = best->size / 2; cut && may_go_on(shrinker);) {
        if (dbmend_mutator_load(shrinker->mutator, best->data, best->size, best->original->format)
            != DBMEND_OK)
            return;
        if (!try_mutants(shrinker, best->size - cut))
            cut /= 4;
        else if (cut > best->size / 2)
            cut = best->size / 2;
    }
}

/* From the end, since a reader never sees what follows the place where it fails. */
static void shrink_by_cutting(struct shrinker *shrinker)
{
    const struct trial *best = shrinker->best;
    struct trial *candidate = &shrinker->candidate;

    for (size_t cut = (best->size + 1) / 2; cut; cut /= 2)
        for (size_t end = best->size; end >= cut && may_go_on(shrinker); end -= cut) {
            memcpy(candidate->data, best->data, end - cut);
            memcpy(candidate->data + end - cut, best->data + end, best->size - end);
            candidate->size = best->size - cut;
            (void)try_candidate(shrinker);
        }
}

bool shrink(struct failure *failure, const struct arguments *arguments, run_trial_fn *run,
            void *context)
{
    struct shrinker shrinker = {.best = &failure->trial,
                                .candidate = failure->trial,
                                .run = run,
                                .context = context,
                                .options = options_from_arguments(arguments),
                                .mutator = dbmend_mutator_new()};

    failure->is_erratic = !fails_alike(&shrinker) && !shrinker.has_given_up;
    shrinker.candidate.data = malloc(failure->trial.size + 1);

    bool has_memory = shrinker.candidate.data && shrinker.options && shrinker.mutator;

    if (has_memory && !failure->is_erratic) {
        (void)dbmend_options_set_format(shrinker.options, failure->trial.original->format->name);
        shrink_by_mutating(&shrinker);
        /* One cut can make another possible. */
        for (size_t size = SIZE_MAX; failure->trial.size < size;) {
            size = failure->trial.size;
            shrink_by_cutting(&shrinker);
        }
    }
    free(shrinker.candidate.data);
    dbmend_mutator_free(shrinker.mutator);
    dbmend_options_free(shrinker.options);
    return has_memory;
}
