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
                /* A writer that stopped behind the next append's min index leaves these bytes. */
                bool is_torn = appended >= 5 && at == 56 && values[i] == appended - 4;

                if (!is_torn)
                    assert_bytes_equal(REPAIR(with_u32(table, at, values[i])).result, table);
            }
}

TEST(an_empty_table_gets_the_marks_that_the_real_reader_takes)
{
    struct bytes specified =
        with_index(cy_table(8, 0), (struct cy_index){SPECIFIED_NONE, SPECIFIED_NONE, SPECIFIED_NONE,
                                                     SPECIFIED_NONE, SPECIFIED_NONE});

    assert_repair(REPAIR(with_u32(cy_table(8, 0), 64, 3)),
                  "repaired: cydb.half-empty-index inferred 64-4+feffffff", cy_table(8, 0));
    assert_claims(REPAIR(with_u32(specified, 64, 3)), "repaired: cydb.half-empty-index inferred",
                  cy_table(8, 0));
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
    struct repaired repaired = REPAIR(overwritten(noisy, cy_slot_at(6), BYTES("\1\x55")));

    assert_string_equal(broken_rule(&repaired), "");
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
    assert_bytes_equal(repaired.result, cy_sample());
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

/* The writer stores the slot, and then the index one value after another. */
static struct bytes torn_append(size_t capacity, size_t appended, size_t values_written)
{
    size_t old_at = 48 + 4 * values_written;

    return overwritten(cy_table(capacity, appended + 1), old_at,
                       slice(cy_table(capacity, appended), old_at, 72 - old_at));
}

TEST(an_append_that_stopped_in_its_index_is_finished)
{
    for (size_t appended = 1; appended < 26; appended++)
        for (size_t written = 0; written < 6; written++) {
            struct bytes torn = torn_append(8, appended, written);
            bool is_index_old = same_bytes(cut_to(torn, 80), cut_to(cy_table(8, appended), 80));

            /* In a full ring, nothing shows that the slot is newer than its index. */
            if (is_index_old && appended >= 8)
                continue;
            assert_int_not_equal(CHECK(torn).report.errors, 0);
            assert_bytes_equal(REPAIR(torn).result, cy_table(8, appended + 1));
        }
}

TEST(a_torn_index_shows_that_its_slot_was_written_whole)
{
    for (size_t written = 3; written < 6; written++) {
        struct repaired repaired = REPAIR(torn_append(8, 11, written));

        assert_int_equal(repaired.outcome.verdict, DBMEND_REPAIRED);
        assert_string_equal(repaired.states, "");
    }
}

TEST(a_slot_that_was_written_in_part_is_doubtful)
{
    struct bytes half = overwritten(cy_table(40, 30), cy_slot_at(30), cut_to(cy_record(30), 5));
    struct repaired repaired = REPAIR(half);

    assert_claims(repaired, "salvaged: cydb.unreached-records guessed",
                  with_index(half, up_to(30)));
    assert_string_equal(repaired.states, "doubtful 30");
}

TEST(a_wiped_index_and_a_lost_last_slot_may_hide_that_the_ring_has_wrapped)
{
    struct bytes wiped = overwritten(cy_table(60, 100), 48, repeated(BYTES("\xff"), 24));
    struct repaired repaired =
        REPAIR(overwritten(wiped, wiped.size - CY_SLOT, repeated(BYTES("\xee"), CY_SLOT)));

    assert_string_equal(repaired.states, "doubtful 0-58");
}

TEST(a_wiped_index_costs_no_record_of_a_table_with_many_gaps)
{
    struct bytes table = cy_table(60, 60);

    for (size_t position = 5; position < 55; position += 5)
        table = cy_nulled(table, position, 2);

    struct repaired repaired = REPAIR(overwritten(table, 48, zeros(24)));

    assert_bytes_equal(after(repaired.result, 72), after(table, 72));
    assert_string_equal(repaired.states, "doubtful 0-59");
}
