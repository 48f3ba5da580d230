#include <dbmend/mutate.h>

#include <stdlib.h>

#include "fuzz/mutator/changes.h"

enum {
    ATTEMPTS = 64,
    /* A mutant is at most twice its original, and this much more. */
    HEADROOM = 2 * PIECE,
    /* A reader's own test of the checksum deserves some input too. */
    UNSEALED_ODDS = 16
};

struct dbmend_mutator {
    uint8_t *memory; /* the original, then room for its mutant */
    size_t capacity;
    const dbmend_format *asked_format;
    struct map map;
    struct mutation mutation;
};

static size_t room_for_mutant(size_t size)
{
    return 2 * size + HEADROOM;
}

dbmend_mutator *dbmend_mutator_new(void)
{
    dbmend_mutator *mutator = calloc(1, sizeof *mutator);

    if (mutator && dbmend_mutator_load(mutator, "", 0, NULL) != DBMEND_OK) {
        dbmend_mutator_free(mutator);
        return NULL;
    }
    return mutator;
}

void dbmend_mutator_free(dbmend_mutator *mutator)
{
    if (!mutator)
        return;
    map_free(&mutator->map);
    free(mutator->memory);
    free(mutator);
}

static dbmend_status copy_and_map(dbmend_mutator *mutator, struct bytes file)
{
    if (file.size > DBMEND_MUTATE_LIMIT)
        return DBMEND_BAD_ARGUMENT;

    size_t capacity = file.size + room_for_mutant(file.size);

    if (capacity > mutator->capacity) {
        uint8_t *memory = realloc(mutator->memory, capacity);

        if (!memory)
            return DBMEND_NO_MEMORY;
        mutator->memory = memory;
        mutator->capacity = capacity;
    }
    if (file.size)
        memcpy(mutator->memory, file.data, file.size);
    return map_read(&mutator->map, (struct bytes){mutator->memory, file.size},
                    mutator->asked_format);
}

dbmend_status dbmend_mutator_load(dbmend_mutator *mutator, const void *data, size_t size,
                                  const dbmend_format *format)
{
    struct bytes file = {data, size};

    /* AFL++ asks for many mutants of one file in a row. */
    if (size && size == mutator->map.file.size && format == mutator->asked_format
        && starts_with(file, mutator->map.file))
        return DBMEND_OK;
    mutator->asked_format = format;

    dbmend_status status = copy_and_map(mutator, file);

    if (status != DBMEND_OK) {
        mutator->map.file.size = 0;
        mutator->map.format = NULL;
    }
    return status;
}

static const struct shaper *any_shaper(struct dice *dice)
{
    size_t formats = 0;

    while (dbmend_format_at(formats))
        formats++;
    return shaper_of(dbmend_format_at(below(dice, formats)));
}

static bool attempt(struct mutation *mutation)
{
    struct bytes original = mutation->map->file;
    struct draft *draft = &mutation->draft;

    draft->size = 0;
    draft->spoilt = false;
    mutation->keeps_checksum = false;
    if (!mutation->map->format) {
        mutation->shaper = any_shaper(&mutation->dice);
        return start_afresh(mutation) && !draft->spoilt;
    }
    draft_append(draft, original);
    if (!change_something(mutation) || draft->spoilt)
        return false;
    if (mutation->shaper->seal && !mutation->keeps_checksum
        && !one_in(&mutation->dice, UNSEALED_ODDS))
        mutation->shaper->seal(draft, original);
    return draft->size != original.size || !starts_with(drafted(draft), original);
}

dbmend_status dbmend_mutate(dbmend_mutator *mutator, uint64_t seed, size_t max_size,
                            dbmend_mutant *mutant)
{
    struct mutation *mutation = &mutator->mutation;
    const struct draft *draft = &mutation->draft;
    size_t size = mutator->map.file.size;

    *mutation = (struct mutation){
        .map = &mutator->map,
        .shaper = shaper_of(mutator->map.format),
        .draft = {.data = mutator->memory + size, .capacity = room_for_mutant(size)},
        .dice = {mix(seed, 0), .wild = true},
    };
    for (int i = 0; i < ATTEMPTS; i++)
        if (attempt(mutation) && draft->size <= max_size) {
            bool (*is_sealed)(struct bytes) = mutation->shaper->is_sealed;

            *mutant = (dbmend_mutant){draft->data, draft->size, mutation->change,
                                      !is_sealed || is_sealed(drafted(draft))};
            return DBMEND_OK;
        }
    return DBMEND_GROWTH_LIMIT;
}
