/* Bytes that were never read are damage, whatever they hold. */
#include "tests/unit/samples.h"

TEST(each_range_is_one_finding_in_place_of_those_that_touch_it)
{
    struct bytes list = overwritten(cdb_items(0, 60), 512, zeros(100));

    assert_string_equal(CHECK(list, .unread = {{512, 100}, {1300, 9999}}).findings,
                        "file.unread 512+100, file.unread 1300+92");
    assert_string_equal(CHECK(cdb_sample(), .unread = {{64, 1}}).findings, "");
}

TEST(unread_slots_are_lost_and_not_gaps)
{
    struct bytes table = cy_nulled(cy_table(40, 40), 10, 4);
    struct repaired repaired = REPAIR(table, .unread = {{cy_slot_at(10), (uint64_t)4 * CY_SLOT}});

    assert_bytes_equal(repaired.result, table);
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
    assert_string_equal(repaired.states, "lost 10-13");
    assert_int_equal(repaired.outcome.records_lost, 4);
}

TEST(an_unread_stretch_leaves_no_doubt_about_the_slots_around_it)
{
    /* It starts in the padding of slot 9, and ends in the values of slot 30. */
    size_t start = cy_slot_at(10) - 5;
    size_t size = cy_slot_at(30) + 2 - start;
    struct bytes table = cy_table(60, 50);
    struct repaired repaired =
        REPAIR(overwritten(table, start, zeros(size)), .unread = {{start, size}});

    assert_claims(repaired, "salvaged: file.unread inferred, file.unread inferred lossy",
                  cy_nulled(table, 10, 21));
    assert_string_equal(repaired.states, "lost 10-30");
}

TEST(a_fix_without_edits_has_the_offset_of_the_input)
{
    struct bytes table = JOIN(repeated(BYTES("x"), 300), cy_nulled(cy_table(40, 40), 10, 4));
    struct repaired repaired =
        REPAIR(table, .unread = {{300 + cy_slot_at(10), (uint64_t)4 * CY_SLOT}});

    assert_string_equal(repaired.states, "lost 10-13");
    /* It starts behind the values of the last slot that is kept. */
    assert_int_equal(repaired.last_fix_offset, 300 + cy_slot_at(9) + 8);
}

TEST(unread_slots_that_are_unused_cost_nothing)
{
    assert_claims(REPAIR(cy_table(40, 5), .unread = {{cy_slot_at(20), 100}}),
                  "repaired: file.unread inferred", cy_table(40, 5));
}

TEST(a_record_with_unread_bytes_in_a_value_goes)
{
    struct repaired repaired = REPAIR(dr4_items(0, 40), .unread = {{8 + 20 * DR4_ITEM + 17, 2}});

    assert_bytes_equal(repaired.result,
                       JOIN(cut_by(dr4_items(0, 20), 4), after(dr4_items(21, 19), 8)));
}

TEST(unread_times_make_every_record_doubtful)
{
    assert_string_equal(REPAIR(cy_sample(), .unread = {{24, 8}}).states, "doubtful 0-4");
}

TEST(ranges_must_rise)
{
    dbmend_options *options = dbmend_options_new();
    const dbmend_range wrong[][2] = {{{5, 5}, {9, 1}}, {{5, 0}, {9, 1}}, {{5, 1}, {9, UINT64_MAX}}};

    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(dbmend_options_set_unread(options, wrong[i], 2), DBMEND_BAD_ARGUMENT);
    assert_int_equal(dbmend_options_set_unread(options, (dbmend_range[]){{5, 5}, {10, 1}}, 2),
                     DBMEND_OK);
    dbmend_options_free(options);
}
