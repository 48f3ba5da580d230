/* Keeps most mutants small, for targets whose time grows fast with size. libFuzzer would do that
 * itself, but not once it is given a mutator. */
#include "fuzz/mutator/dice.h"

enum {
    ANY_SIZE_ODDS = 32,
    SMALL_MUTANT = 512
};

/* NOLINTBEGIN(bugprone-reserved-identifier) */
size_t __real_LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t __wrap_LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

size_t __wrap_LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    struct dice dice = {.state = mix(seed, 1)};

    if (!one_in(&dice, ANY_SIZE_ODDS))
        max_size = (size_t)min_u64(max_size, between(&dice, SMALL_MUTANT / 2, SMALL_MUTANT));
    return __real_LLVMFuzzerCustomMutator(data, (size_t)min_u64(size, max_size), max_size, seed);
}
/* NOLINTEND(bugprone-reserved-identifier) */
