/* AFL++ runs a custom mutator as one more stage beside its own. */
#include <dbmend/mutate.h>

#include <stdlib.h>

#include "fuzz/mutator/dice.h"
#include "fuzz/mutator/engines.h"

struct afl_mutator {
    dbmend_mutator *mutator;
    struct dice dice;
};

void *afl_custom_init(void *afl, unsigned seed)
{
    struct afl_mutator *state = malloc(sizeof *state);

    (void)afl;
    if (state)
        *state = (struct afl_mutator){dbmend_mutator_new(), {.state = mix(seed, 0)}};
    return state;
}

/* AFL++ skips a mutant of no bytes, so that is what a failure gives. */
size_t afl_custom_fuzz(void *context, uint8_t *data, size_t size, const uint8_t **out,
                       const uint8_t *other, size_t other_size, size_t max_size)
{
    struct afl_mutator *state = context;
    dbmend_mutant mutant;

    (void)other;
    (void)other_size;
    *out = data;
    if (!state || !state->mutator
        || dbmend_mutator_load(state->mutator, data, size, NULL) != DBMEND_OK
        || dbmend_mutate(state->mutator, roll(&state->dice), max_size, &mutant) != DBMEND_OK)
        return 0;
    *out = mutant.data;
    return mutant.size;
}

void afl_custom_deinit(void *context)
{
    struct afl_mutator *state = context;

    if (state)
        dbmend_mutator_free(state->mutator);
    free(state);
}
