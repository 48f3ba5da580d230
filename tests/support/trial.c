#include "tests/support/trial.h"

#include <inttypes.h>

enum {
    MILLION = 1000000
};

struct trial trial_of(const char *name, const struct specimen *specimen, const struct wreck *wreck)
{
    struct job job = {.input = wreck->file,
                      .file_name = file_name_for(specimen->family),
                      .reference = wreck->reference};

    return (struct trial){name, *specimen, *wreck, job};
}

static struct specimen specimen_for(enum family family, uint64_t seed, size_t records,
                                    struct dice *dice)
{
    size_t variant = (size_t)(seed / 2 % variant_count(family));
    bool is_uncommon = one_in(dice, 4);

    if (seed % 2)
        return make_lifelike(family, between(dice, records, (is_uncommon ? 16 : 4) * records),
                             dice);
    return make_specimen(family, variant, between(dice, 3, is_uncommon ? 12 : records), dice);
}

struct trial make_trial(enum family family, const struct damage_kind *kind, uint64_t seed,
                        size_t records)
{
    const char *name = formatted("%s-%s-%" PRIu64, family_name(family), kind->name, seed);
    struct dice dice = {0};

    for (const char *letter = name; *letter; letter++)
        dice.state = roll(&dice) ^ (uint8_t)*letter;

    struct specimen specimen = kind->is_large ? make_lifelike(family, MILLION, &dice)
                                              : specimen_for(family, seed, records, &dice);
    struct wreck wreck = make_wreck(kind, &specimen, &dice);

    return trial_of(name, &specimen, &wreck);
}
