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
                  "salvaged: cydb.spare-bit guessed lossy 163-75+75z",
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
