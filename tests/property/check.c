/* What holds for every check, on seeded files of every dialect. */
#include "tests/property/trials.h"

static void assert_valid(struct specimen specimen)
{
    struct checked checked = CHECK(specimen.file, .wants_records = true);

    assert_string_equal(checked.format, family_name(specimen.family));
    assert_int_equal(checked.report.errors, 0);
    assert_int_equal(checked.record_count, specimen.record_count);
    for (size_t i = 0; i < specimen.record_count; i++) {
        assert_int_equal(checked.records[i].offset, specimen.records[i].start);
        assert_int_equal(checked.records[i].offset + checked.records[i].length,
                         specimen.records[i].end);
    }
    assert_repair(REPAIR(specimen.file), "unchanged", specimen.file);
}

TEST(a_valid_file_gives_its_records_and_is_left_alone)
{
    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t i = 0; i < 3 * variant_count(family); i++)
            assert_valid(make_specimen(family, i / 3, 1 + i % 3 * 20, &(struct dice){.state = i}));
}

TEST(a_lifelike_file_gives_its_records_and_is_left_alone)
{
    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t i = 0; i < 32; i++)
            assert_valid(make_lifelike(family, 100, &(struct dice){.state = i}));
}

static void assert_any_delivery_agrees(const struct trial *trial)
{
    assert_in_trial(trial, difference_by_delivery(trial->job));
    assert_true(run_check(trial->job).findings_end <= trial->job.input.size);
}

TEST(findings_lie_in_the_file_and_do_not_depend_on_how_it_is_read)
{
    for_each_trial(2, 12, assert_any_delivery_agrees);
}
