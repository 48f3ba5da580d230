/* A custom mutator replaces libFuzzer's own, so this one calls on those for most of its mutants,
 * and seals them. */
#include <dbmend/mutate.h>

#include "fuzz/mutator/engines.h"
#include "fuzz/mutator/shaper.h"

enum {
    STRUCTURED_ODDS = 3,
    UNSEALED_ODDS = 8,
    SEALED_HEAD = 16 /* bytes that hold a format's size and checksum */
};

static bool mutate_structure(uint8_t *data, size_t *size, size_t max_size, uint64_t seed)
{
    /* libFuzzer gives a mutator no context, and calls it from one thread. */
    static dbmend_mutator *mutator;
    dbmend_mutant mutant;

    if (!mutator)
        mutator = dbmend_mutator_new();
    if (!mutator || dbmend_mutator_load(mutator, data, *size, NULL) != DBMEND_OK
        || dbmend_mutate(mutator, seed, max_size, &mutant) != DBMEND_OK || !mutant.size)
        return false;
    memcpy(data, mutant.data, mutant.size);
    *size = mutant.size;
    return true;
}

static const struct shaper *sealer_of(struct bytes file)
{
    for (size_t i = 0; dbmend_format_at(i); i++) {
        const struct shaper *shaper = shaper_of(dbmend_format_at(i));

        if (shaper->is_sealed && shaper->is_sealed(file))
            return shaper;
    }
    return NULL;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    struct dice dice = {.state = mix(seed, 0)};

    mark_as_written((struct bytes){data, size});
    if ((one_in(&dice, STRUCTURED_ODDS) && mutate_structure(data, &size, max_size, roll(&dice)))
        || !LLVMFuzzerMutate)
        return size;

    const struct shaper *sealer = sealer_of((struct bytes){data, size});
    struct draft file = {data, LLVMFuzzerMutate(data, size, max_size), max_size, false};
    uint8_t room[SEALED_HEAD];
    struct draft head = DRAFT_IN(room);

    mark_as_written(drafted(&file));
    /* With only its head as the original, the file is taken to have no leftovers. */
    draft_append(&head, slice(drafted(&file), 0, sizeof room));
    if (sealer && !one_in(&dice, UNSEALED_ODDS))
        sealer->seal(&file, drafted(&head));
    return file.size;
}
