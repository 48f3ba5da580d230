/* What holds for every repair, on seeded files with seeded damage. */
#include "tests/property/trials.h"

static void assert_recovers(const struct trial *trial)
{
    if (!trial->wreck.is_case)
        return;

    struct repaired repaired = run_repair(trial->job);

    assert_in_trial(trial, shortfall(score_repair(trial, &repaired), &repaired));
}

TEST(spared_records_come_back_and_wrong_ones_are_doubtful)
{
    for_each_trial(12, 60, assert_recovers);
}

static void assert_keeps_rules_with_options(const struct trial *trial)
{
    struct job job = trial->job;

    for (int i = 0; i < 2; i++) {
        job.strict = i == 0;
        job.reseal = i == 1;

        struct repaired repaired = run_repair(job);

        assert_int_equal(repaired.status, DBMEND_OK);
        assert_in_trial(trial, broken_rule(&repaired));
    }
}

TEST(the_rules_hold_with_strict_and_with_reseal)
{
    for_each_trial(4, 30, assert_keeps_rules_with_options);
}

static void assert_same_plan_in_little_memory(const struct trial *trial)
{
    struct job job = trial->job;
    struct repaired roomy = run_repair(job);

    job.delivery = FROM_READER;
    job.window = 37;
    job.plan_memory = 1;

    struct repaired tight = run_repair(job);

    assert_string_equal(tight.plan, roomy.plan);
    assert_string_equal(tight.messages, roomy.messages);
    assert_true(same_bytes(tight.result, roomy.result));
}

TEST(a_plan_does_not_depend_on_the_window_or_on_scratch_space)
{
    for_each_trial(2, 60, assert_same_plan_in_little_memory);
}

static void assert_keeps_rules_after_more_damage(const struct trial *trial)
{
    struct dice dice = {.state = trial->wreck.file.size};
    struct job job = trial->job;

    for (size_t blows = between(&dice, 1, 6); blows > 0 && job.input.size; blows--) {
        size_t at = below(&dice, job.input.size);
        size_t remove = below(&dice, 3);

        job.input = spliced(job.input, at, remove, roll_bytes(&dice, below(&dice, 3)));
    }

    struct repaired repaired = run_repair(job);

    assert_true(repaired.status == DBMEND_OK || repaired.status == DBMEND_GROWTH_LIMIT);
    assert_in_trial(trial, broken_rule(&repaired));
}

TEST(the_rules_hold_however_much_is_damaged)
{
    for_each_trial(8, 12, assert_keeps_rules_after_more_damage);
}

TEST(any_one_structure_byte_costs_no_record)
{
    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t variant = 0; variant < variant_count(family); variant++) {
            struct dice dice = {.state = variant};
            struct specimen specimen = make_specimen(family, variant, 6, &dice);
            size_t mark = scrap_mark();

            for (size_t i = 0; i < specimen.structure_count; i++) {
                size_t at = specimen.structure[i];
                unsigned bits = (unsigned)between(&dice, 1, 255);
                const char *name = formatted("%s, variant %zu, byte %zu ^ %#x", family_name(family),
                                             variant, at, bits);
                struct wreck wreck = {.accidents = {flip(&specimen, at, bits)},
                                      .accident_count = 1};

                finish_wreck(&specimen, &wreck, NULL, &dice);

                struct trial trial = trial_of(name, &specimen, &wreck);

                assert_recovers(&trial);
                scrap_release(mark);
            }
        }
}
