/* What holds for every check, on seeded files of every dialect. */
#include "tests/property/trials.h"

TEST(a_valid_file_gives_its_records_and_is_left_alone)
{
    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t i = 0; i < 3 * variant_count(family); i++) {
            struct specimen specimen =
                make_specimen(family, i / 3, 1 + i % 3 * 20, &(struct dice){i});
            struct checked checked = CHECK(specimen.file, .wants_records = true);

            assert_string_equal(checked.format, family_name(family));
            assert_int_equal(checked.report.errors, 0);
            assert_int_equal(checked.record_count, specimen.record_count);
            for (size_t j = 0; j < specimen.record_count; j++) {
                assert_int_equal(checked.records[j].offset, specimen.records[j].start);
                assert_int_equal(checked.records[j].offset + checked.records[j].length,
                                 specimen.records[j].end);
            }
            assert_repair(REPAIR(specimen.file), "unchanged", specimen.file);
        }
}

static void assert_any_delivery_agrees(const struct trial *trial)
{
    assert_in_trial(trial, difference_by_delivery(trial->job));
    assert_true(run_check(trial->job).findings_end <= trial->job.input.size);
}

TEST(findings_lie_in_the_file_and_do_not_depend_on_how_it_is_read)
{
    for_each_trial(3, 12, assert_any_delivery_agrees);
}
