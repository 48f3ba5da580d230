/* Changes one thing about a scenario: its file, one accident, or how it is repaired. New files and
 * accidents are those of the property tests and the damage benchmark. */
#include "fuzz/recovery/mutate.h"

#include <dbmend/mutate.h>

#include "fuzz/recovery/scenario.h"
#include "fuzz/recovery/survey.h"

enum {
    ATTEMPTS = 8,
    MOST_RECORDS = 40,
    WIDEST_WINDOW = 200,
    FURTHEST_MOVE = 24
};

static void start_afresh(struct scenario *scenario, enum family family, struct dice *dice)
{
    size_t records =
        between(dice, LEAST_RECORDS, one_in(dice, 4) ? MOST_RECORDS : MOST_RECORDS / 2);
    size_t variant = below(dice, variant_count(family));

    *scenario = (struct scenario){.specimen = one_in(dice, 2)
                                                  ? make_lifelike(family, records, dice)
                                                  : make_specimen(family, variant, records, dice)};
}

static void change_file(struct scenario *scenario, struct dice *dice)
{
    /* libFuzzer gives a mutator no context, and calls it from one thread. */
    static dbmend_mutator *mutator;
    struct bytes *file = &scenario->specimen.file;
    dbmend_mutant mutant;

    if (!mutator)
        mutator = dbmend_mutator_new();
    if (mutator && dbmend_mutator_load(mutator, file->data, file->size, NULL) == DBMEND_OK
        && dbmend_mutate(mutator, roll(dice), LARGEST_FILE, &mutant) == DBMEND_OK)
        *file = JOIN({mutant.data, mutant.size});
}

static void add_some_accident(const struct specimen *specimen, struct wreck *wreck,
                              struct dice *dice)
{
    size_t kinds = 0;

    while (damage_kind_at(kinds))
        kinds++;

    const struct damage_kind *kind = damage_kind_at(below(dice, kinds));

    if (!kind->accident || !applies_to(kind, specimen->family) || !specimen->record_count)
        return;

    struct accident accident = kind->accident(specimen, dice);

    if (accident.name && accident.harm == DESTROYS && accident.remove == accident.insert.size
        && one_in(dice, 6))
        accident.name = "unread";
    (void)add_accident(wreck, accident);
}

static void change_accident(struct wreck *wreck, struct dice *dice)
{
    if (!wreck->accident_count)
        return;

    struct accident *accident = &wreck->accidents[below(dice, wreck->accident_count)];
    size_t size = accident->insert.size;

    if (one_in(dice, 2)) {
        *accident = wreck->accidents[--wreck->accident_count];
    } else if (accident->source.end) {
        return;
    } else if (one_in(dice, 2)) {
        accident->at += below(dice, 2 * (size_t)FURTHEST_MOVE);
        accident->at -= (size_t)min_u64(accident->at, FURTHEST_MOVE);
    } else if (size) {
        accident->insert.size = between(dice, 1, size);
        accident->remove = accident->remove == size ? accident->insert.size : accident->remove;
    }
}

static void change_conversion(struct scenario *scenario, struct dice *dice)
{
    scenario->conversion = one_in(dice, 2) ? (enum conversion)below(dice, CONVERSIONS) : 0;
    scenario->variant = below(dice, UINT8_MAX);
}

/* These take several times as long, and the engine would keep them for the branches they add. */
static void draw_settings(struct scenario *scenario, struct dice *dice)
{
    scenario->window = one_in(dice, 12) ? between(dice, 1, WIDEST_WINDOW) : 0;
    scenario->tests_rules = one_in(dice, 12);
    scenario->has_backup = one_in(dice, scenario->has_backup ? 3 : 12);
}

static void change_scenario(struct scenario *scenario, struct dice *dice)
{
    struct wreck *wreck =
        scenario->has_backup && one_in(dice, 3) ? &scenario->backup : &scenario->wreck;

    if (!wreck->accident_count || one_in(dice, 3))
        add_some_accident(&scenario->specimen, wreck, dice);
    else if (one_in(dice, 2))
        change_accident(wreck, dice);
    else if (one_in(dice, 3))
        change_conversion(scenario, dice);
    else
        change_file(scenario, dice);
}

size_t mutate_scenario(enum family family, uint8_t *data, size_t size, size_t max_size,
                       struct dice *dice)
{
    struct bytes input = JOIN({data, size});

    for (int i = 0; i < ATTEMPTS; i++) {
        struct scenario scenario;
        /* A large file takes so long that it gives way to a new one more often. */
        bool is_read = below(dice, 2 * (size_t)LARGEST_FILE) >= max_u64(size, LARGEST_FILE / 8)
                       && read_scenario(input, family, &scenario);

        if (!is_read)
            start_afresh(&scenario, family, dice);

        struct bytes file = scenario.specimen.file;

        draw_settings(&scenario, dice);
        change_scenario(&scenario, dice);

        struct bytes text = scenario_text(&scenario);
        bool is_known_valid = is_read && same_bytes(scenario.specimen.file, file);

        if (text.size <= max_size && !same_bytes(text, input)
            && (is_known_valid || read_scenario(text, family, &scenario))) {
            memcpy(data, text.data, text.size);
            return text.size;
        }
    }
    return size;
}
