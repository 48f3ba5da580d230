#include "tests/unit/samples.h"

static const struct cy_index empty = {REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE};

static struct cy_index up_to(uint32_t max)
{
    return (struct cy_index){REAL_NONE, 0, 0, max, max};
}

TEST(one_value_against_the_other_four)
{
    assert_repair(REPAIR(with_u32(cy_wrapped(), 48, 9)),
                  "repaired: cydb.first-index inferred 48-4+08000000", cy_wrapped());
    assert_repair(REPAIR(with_u32(cy_wrapped(), 56, REAL_NONE)),
                  "repaired: cydb.half-empty-index inferred 56-4+03000000", cy_wrapped());
    assert_repair(REPAIR(with_u32(cy_sample(), 68, 6)),
                  "repaired: cydb.index-mismatch inferred 68-4+04000000", cy_sample());
}

TEST(any_one_value_in_any_state_of_the_writer)
{
    static const uint32_t values[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1000, REAL_NONE};

    for (size_t appended = 0; appended < 12; appended++)
        for (size_t at = 56; at < 72; at += 4)
            for (size_t i = 0; i < COUNT_OF(values); i++) {
                struct bytes table = cy_table(5, appended);

                assert_bytes_equal(REPAIR(with_u32(table, at, values[i])).result, table);
            }
}

TEST(none_is_written_as_the_file_shows)
{
    struct bytes specified =
        with_index(cy_table(8, 0), (struct cy_index){SPECIFIED_NONE, SPECIFIED_NONE, SPECIFIED_NONE,
                                                     SPECIFIED_NONE, SPECIFIED_NONE});

    assert_repair(REPAIR(with_u32(cy_table(8, 0), 64, 3)),
                  "repaired: cydb.half-empty-index inferred 64-4+feffffff", cy_table(8, 0));
    assert_repair(REPAIR(with_u32(specified, 64, 3)),
                  "repaired: cydb.half-empty-index inferred 64-4+ffffffff", specified);
}

TEST(the_first_append_that_forgot_the_index)
{
    struct repaired repaired = REPAIR(with_index(cy_table(8, 1), empty));

    assert_claims(repaired, "repaired: cydb.unreached-records inferred", cy_table(8, 1));
    assert_int_equal(repaired.outcome.records_kept, 1);
}

TEST(an_index_that_is_behind_is_extended_over_gaps)
{
    struct bytes table = cy_nulled(cy_sample(), 2, 2);

    assert_repair(REPAIR(with_index(table, up_to(0))),
                  "repaired: cydb.unreached-records inferred 64-4+04000000 68-4+04000000", table);
}

TEST(a_gap_behind_the_index_does_not_make_it_a_guess)
{
    struct bytes table = cy_nulled(cy_sample(), 1, 3);

    assert_claims(REPAIR(with_index(table, up_to(0))), "repaired: cydb.unreached-records inferred",
                  table);
}

TEST(extending_is_a_guess_where_the_ring_may_have_wrapped)
{
    const char *claims = "salvaged: cydb.unreached-records guessed";
    struct bytes late_start = cy_nulled(cy_sample(), 0, 2);

    assert_claims(REPAIR(with_index(cy_table(8, 8), up_to(6))), claims, cy_table(8, 8));
    assert_claims(REPAIR(with_index(cy_wrapped(), empty)), claims,
                  with_index(cy_wrapped(), up_to(7)));
    assert_claims(REPAIR(with_index(late_start, empty)), claims, late_start);
}

TEST(one_changed_bit_in_an_unused_slot_is_not_surely_a_record)
{
    struct bytes table = with_byte(cy_sample(), cy_slot_at(5), 1);

    assert_claims(REPAIR(table), "salvaged: cydb.unreached-records guessed",
                  with_index(table, up_to(5)));
}

TEST(the_end_of_noise_in_unused_slots_is_no_record)
{
    struct bytes noisy = overwritten(cy_sample(), cy_slot_at(5), repeated(BYTES("\x55"), CY_SLOT));

    assert_claims(REPAIR(overwritten(noisy, cy_slot_at(6), BYTES("\1\x55"))),
                  "salvaged: cydb.unreached-records guessed", noisy);
}

TEST(a_wiped_index_comes_from_the_slots_as_a_guess)
{
    struct cy_index noise = {0x11111111, 0x52222222, 0x33333333, 0x44444444, 0x55555555};

    assert_claims(REPAIR(with_index(cy_sample(), noise)), "salvaged: cydb.index-mismatch guessed",
                  with_u32(cy_sample(), 48, 0));
}

TEST(two_damaged_values_of_a_wrapped_ring)
{
    assert_claims(REPAIR(overwritten(cy_wrapped(), 56, repeated(BYTES("\x55"), 8))),
                  "salvaged: cydb.index-mismatch guessed", cy_wrapped());
}
