/* A slot that is lost becomes a record of nulls, and the others keep their place. */
#include "tests/unit/samples.h"

static struct bytes full_table(void)
{
    return cy_table(40, 40);
}

static struct bytes noise(size_t count)
{
    return repeated(BYTES("\xaa"), count);
}

TEST(a_cut_in_unused_slots_loses_nothing)
{
    struct repaired repaired = REPAIR(cut_by(cy_sample(), 60));

    assert_repair(repaired, "repaired: cydb.truncated inferred 253+60z", cy_sample());
    assert_true(repaired.outcome.ends_early);
}

TEST(slots_that_a_cut_took_become_nulls)
{
    struct repaired repaired = REPAIR(cut_to(cy_sample(), cy_slot_at(3) + 5));

    assert_repair(repaired, "salvaged: cydb.truncated inferred lossy 188-5+125z",
                  cy_nulled(cy_sample(), 3, 2));
    assert_int_equal(repaired.outcome.records_kept, 3);
    assert_int_equal(repaired.outcome.records_lost, 2);
}

TEST(bytes_behind_the_last_slot)
{
    assert_repair(REPAIR(JOIN(full_table(), BYTES("\r\n"))),
                  "repaired: cydb.trailing-bytes inferred 1113-2", full_table());
}

TEST(spare_bits_are_cleared_in_a_slot_that_is_otherwise_sound)
{
    assert_repair(REPAIR(flipped(cy_sample(), 163, 0x20)),
                  "repaired: cydb.spare-bit inferred 163-1+07", cy_sample());
    assert_repair(REPAIR(flipped(cy_sample(), 163, 0x60)),
                  "salvaged: cydb.spare-bit guessed 163-1+07", cy_sample());
}

TEST(damaged_slots_become_nulls)
{
    assert_repair(REPAIR(with_byte(cy_sample(), 166, 2)),
                  "salvaged: cydb.bad-bool guessed lossy 163-25+25z", cy_nulled(cy_sample(), 2, 1));
    assert_repair(REPAIR(overwritten(cy_wrapped(), cy_slot_at(2), noise(60))),
                  "salvaged: cydb.spare-bit inferred lossy 163-75+75z",
                  cy_nulled(cy_wrapped(), 2, 3));
}

/* The slot that was hit may be kept or not. */
static void assert_realigned(struct bytes damaged, size_t first_hit, size_t hit_count)
{
    struct repaired repaired = REPAIR(damaged);

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(cy_nulled(repaired.result, first_hit, hit_count),
                       cy_nulled(full_table(), first_hit, hit_count));
    assert_true(repaired.outcome.verdict == DBMEND_SALVAGED
                || same_bytes(repaired.result, full_table()));
}

TEST(slots_are_realigned_after_inserted_bytes)
{
    static const size_t counts[] = {1, 2, 13, CY_SLOT - 1, CY_SLOT + 3, 512};

    for (size_t i = 0; i < COUNT_OF(counts); i++)
        for (size_t at = 0; at < CY_SLOT; at++)
            assert_realigned(spliced(full_table(), cy_slot_at(20) + at, 0, noise(counts[i])), 20,
                             at > 0);
}

TEST(slots_are_realigned_after_dropped_bytes)
{
    static const size_t counts[] = {1, 2, 13, CY_SLOT + 3, 512};

    for (size_t i = 0; i < COUNT_OF(counts); i++)
        for (size_t at = 0; at < CY_SLOT; at++)
            assert_realigned(spliced(full_table(), cy_slot_at(9) + at, counts[i], NOTHING), 9,
                             (at + counts[i] + CY_SLOT - 1) / CY_SLOT);
}

TEST(slips_that_cancel_out)
{
    struct bytes dropped = spliced(full_table(), cy_slot_at(25) + 12, 3, NOTHING);

    assert_bytes_equal(
        cy_nulled(REPAIR(spliced(dropped, cy_slot_at(10), 0, noise(3))).result, 25, 1),
        cy_nulled(full_table(), 25, 1));
}

TEST(strict_zeroes_what_no_reader_looks_at)
{
    assert_repair(REPAIR(with_byte(cy_sample(), 180, 9), .strict = true),
                  "repaired: cydb.stray-bytes inferred 180-1+00", cy_sample());
    assert_repair(REPAIR(with_byte(cy_sample(), 163, 3), .strict = true),
                  "repaired: cydb.stray-bytes inferred 167-4+00000000",
                  with_u32(with_byte(cy_sample(), 163, 3), 167, 0));
    assert_repair(REPAIR(overwritten(cy_sample(), cy_slot_at(6), noise(30)), .strict = true),
                  "repaired: cydb.data-in-unused-slot inferred 263-25+25z 288-25+25z", cy_sample());
}

TEST(a_cut_in_the_padding_of_the_last_slot_loses_nothing)
{
    assert_repair(REPAIR(cut_by(full_table(), 1)), "repaired: cydb.truncated inferred 1112+1z",
                  full_table());
}

TEST(a_cut_on_top_of_a_damaged_index)
{
    assert_bytes_equal(REPAIR(with_byte(cut_by(full_table(), 3), 68, 7)).result, full_table());
}

TEST(a_cut_in_a_record_that_the_index_did_not_reach_is_a_loss)
{
    struct bytes table = overwritten(cy_sample(), cy_slot_at(5), cy_record(5));

    assert_repair(REPAIR(cut_to(table, cy_slot_at(5) + 2)),
                  "salvaged: cydb.truncated inferred lossy 238-2+75z", cy_sample());
}

TEST(padding_to_the_end_of_a_sector)
{
    assert_repair(REPAIR(JOIN(full_table(), zeros(423))),
                  "repaired: cydb.trailing-bytes inferred 1113-423", full_table());
    assert_bytes_equal(REPAIR(JOIN(full_table(), noise(423))).result, full_table());
}

TEST(a_long_stretch_of_noise)
{
    struct bytes table = cy_table(700, 700);

    assert_claims(REPAIR(overwritten(table, cy_slot_at(300), noise((size_t)300 * CY_SLOT))),
                  "salvaged: cydb.spare-bit guessed lossy", cy_nulled(table, 300, 300));
}

TEST(damage_to_an_unused_slot_between_two_mended_ones_loses_nothing)
{
    struct bytes table =
        with_index(cy_nulled(cy_wrapped(), 2, 3), (struct cy_index){8, 5, 5, 9, 1});
    struct bytes damaged = with_byte(table, cy_slot_at(3), 0xFF);
    struct repaired repaired =
        REPAIR(flipped(flipped(damaged, cy_slot_at(0), 0x10), cy_slot_at(6), 0x10));

    assert_bytes_equal(repaired.result, table);
    assert_int_equal(repaired.outcome.records_lost, 0);
}

TEST(inserted_bytes_as_long_as_a_slot_are_not_more_capacity)
{
    assert_realigned(spliced(full_table(), cy_slot_at(20), 0, noise(CY_SLOT)), 20, 0);
}

TEST(spare_bits_in_two_bytes_of_a_bitmap_are_noise)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8), 3, false, 1};
    struct bytes header = cy_header(&layout, (struct cy_index){0, 0, 0, 2, 2});

    assert_claims(REPAIR(JOIN(header, BYTES("\1\0a\3\1b\1\0c"))),
                  "salvaged: cydb.spare-bit guessed lossy",
                  JOIN(header, BYTES("\1\0a\0\0\0\1\0c")));
}

static struct bytes with_two_insertions(struct bytes table, size_t first, size_t second)
{
    return spliced(spliced(table, cy_slot_at(25), 0, noise(second)), cy_slot_at(10), 0,
                   noise(first));
}

TEST(two_insertions_in_tables_of_any_size)
{
    static const size_t capacities[] = {40, 9000, 11000};

    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        struct bytes table = cy_table(capacities[i], capacities[i]);

        assert_true(same_bytes(REPAIR(with_two_insertions(table, 3, 4)).result, table));
        assert_true(same_bytes(REPAIR(with_two_insertions(table, 15, 14)).result, table));
    }
}

TEST(two_insertions_and_junk_behind)
{
    assert_bytes_equal(REPAIR(JOIN(with_two_insertions(full_table(), 3, 4), noise(5))).result,
                       full_table());
}

TEST(whole_slots_of_padding_up_to_a_sector_are_no_capacity)
{
    struct bytes table = cy_table(260, 260);

    /* The size also fits a capacity of 487, which differs from 260 in one byte. */
    assert_bytes_equal(REPAIR(JOIN(table, zeros(12288 - table.size))).result, table);
}

TEST(three_slips_that_cancel_out)
{
    struct bytes table = cy_table(80, 80);
    struct bytes damaged =
        spliced(spliced(table, cy_slot_at(50) + 12, 7, NOTHING), cy_slot_at(30), 0, noise(4));

    assert_bytes_equal(
        cy_nulled(REPAIR(spliced(damaged, cy_slot_at(10), 0, noise(3))).result, 50, 1),
        cy_nulled(table, 50, 1));
}

TEST(two_slips_far_apart_in_a_large_table_move_no_other_record)
{
    struct bytes table = cy_table(9000, 9000);
    struct bytes dropped = spliced(table, cy_slot_at(7000) + 2, 5, NOTHING);
    struct repaired repaired = REPAIR(spliced(dropped, cy_slot_at(2000) + 2, 0, noise(5)));

    assert_string_equal(broken_rule(&repaired), "");
    assert_true(same_bytes(cy_nulled(cy_nulled(repaired.result, 2000, 1), 7000, 1),
                           cy_nulled(cy_nulled(table, 2000, 1), 7000, 1)));
    assert_int_not_equal(repaired.record_states[2000], DBMEND_INTACT);
    assert_int_not_equal(repaired.record_states[7000], DBMEND_INTACT);
    assert_in_range(repaired.outcome.records_doubtful + repaired.outcome.records_lost, 1, 6);
}

TEST(a_counter_tells_how_many_whole_slots_each_of_two_slips_took)
{
    struct bytes table = cy_table(9000, 9000);
    struct bytes dropped = spliced(table, cy_slot_at(7000), (size_t)3 * CY_SLOT + 9, NOTHING);
    struct repaired repaired = REPAIR(spliced(dropped, cy_slot_at(2000), CY_SLOT + 9, NOTHING));

    assert_true(same_bytes(repaired.result, cy_nulled(cy_nulled(table, 2000, 2), 7000, 4)));
    assert_int_equal(repaired.outcome.records_lost, 6);
}

TEST(a_changed_capacity_on_top_of_inserted_bytes)
{
    struct bytes damaged = spliced(full_table(), cy_slot_at(20), 0, noise(7));

    assert_bytes_equal(REPAIR(flipped(damaged, 17, 0x10)).result, full_table());
}

TEST(behind_more_slips_than_are_weighed_every_record_is_doubtful)
{
    struct bytes table = cy_table(9000, 9000);
    struct pile damaged = {0};
    size_t copied = 0;

    /* Each takes a byte of padding, so no value is hit. */
    for (size_t position = 500; position < 8500; position += 7) {
        pile_put(&damaged, slice(table, copied, cy_slot_at(position) + 20 - copied));
        copied = cy_slot_at(position) + 21;
    }

    struct repaired repaired = REPAIR(JOIN(pile_bytes(&damaged), after(table, copied)));

    assert_true(same_bytes(repaired.result, table));
    assert_int_equal(repaired.record_states[400], DBMEND_INTACT);
    for (size_t i = 500 + 7 * 1025; i < 9000; i++)
        assert_int_equal(repaired.record_states[i], DBMEND_DOUBTFUL);
}

TEST(the_numbers_of_a_ring_bear_out_its_capacity_against_padding_and_a_slip)
{
    struct bytes table = cy_table(3000, 7000);
    struct bytes slipped = spliced(table, cy_slot_at(355) + 20, 1, NOTHING);
    struct repaired repaired = REPAIR(JOIN(with_u32(slipped, 16, 3025), zeros(140)));

    assert_true(same_bytes(repaired.result, table));
    assert_in_range(repaired.outcome.records_doubtful, 0, 2);
}
