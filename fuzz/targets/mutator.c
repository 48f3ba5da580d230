/* The mutator takes any bytes, keeps to its size, and gives the same mutant for the same seed. */
#include <dbmend/mutate.h>

#include "fuzz/oracles/require.h"

static uint64_t hash_mutant(dbmend_mutator *mutator, uint64_t seed, size_t max_size)
{
    dbmend_mutant mutant;
    dbmend_status status = dbmend_mutate(mutator, seed, max_size, &mutant);

    if (status == DBMEND_GROWTH_LIMIT)
        return 0;
    REQUIRE(status == DBMEND_OK && mutant.size <= max_size && mutant.change[0]);
    return mix_message(mix_bytes(0, (struct bytes){mutant.data, mutant.size}), mutant.change);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    dbmend_mutator *mutator = dbmend_mutator_new();
    size_t max_size = one_in(&setup.dice, 8) ? below(&setup.dice, size) : SIZE_MAX;
    uint64_t seed = roll(&setup.dice);

    REQUIRE(mutator && dbmend_mutator_load(mutator, setup.input.data, size, NULL) == DBMEND_OK);

    uint64_t first = hash_mutant(mutator, seed, max_size);

    hash_mutant(mutator, seed + 1, max_size);
    REQUIRE(hash_mutant(mutator, seed, max_size) == first);
    dbmend_mutator_free(mutator);
    return 0;
}
