/* Repairs to the structure of NablaDB files. What the checksum locates is in checksum_test.c. */
#include "tests/unit/samples.h"

/* A fault that the checksum covers, as a faulty writer would leave it. */
static struct bytes written_with(size_t at, unsigned byte)
{
    return ndb_sealed(with_byte(ndb_sample(), at, byte));
}

static const char *resealed(const char *claims)
{
    return formatted("%s, nabladb.crc-mismatch inferred", claims);
}

TEST(misreadings_of_the_specification_are_proven)
{
    struct bytes file = ndb_sample();
    struct bytes longer = JOIN(file, BYTES("old"));
    struct bytes short_sized = with_u32(file, 8, 81);

    assert_claims(REPAIR(with_u32(file, 12, ~load_u32(file.data + 12))),
                  "repaired: nabladb.crc-not-inverted proven", file);
    assert_claims(REPAIR(ndb_sealed_over(longer, longer.size)),
                  "repaired: nabladb.crc-over-leftovers proven", longer);
    assert_claims(REPAIR(ndb_sealed(short_sized)), "repaired: nabladb.size-without-end-tag proven",
                  file);
    assert_claims(REPAIR(ndb_sealed_over(short_sized, file.size)),
                  "repaired: nabladb.size-without-end-tag proven", file);
}

TEST(data_size_is_proven)
{
    struct bytes longer = JOIN(ndb_sample(), after(ndb_sample(), 34));

    assert_repair(REPAIR(with_byte(ndb_sample(), 11, 0xFF)),
                  "repaired: nabladb.size-mismatch proven 11-1+00", ndb_sample());
    assert_repair(REPAIR(with_byte(ndb_sample(), 8, 18)),
                  "repaired: nabladb.size-mismatch proven 8-1+5a", ndb_sample());
    assert_repair(REPAIR(with_byte(longer, 8, 162)),
                  "repaired: nabladb.size-mismatch proven 8-1+5a", longer);
}

TEST(a_short_end_tag_is_proven_and_ends_early)
{
    for (size_t left = 0; left < 9; left++) {
        struct repaired repaired = REPAIR(cut_to(ndb_sample(), 97 + left));

        assert_claims(repaired, "repaired: nabladb.bad-end-tag proven", ndb_sample());
        assert_true(repaired.outcome.ends_early);
    }
}

TEST(a_file_that_was_written_without_an_end_tag)
{
    assert_claims(REPAIR(ndb_sealed(with_u32(cut_by(ndb_sample(), 9), 8, 81))),
                  "repaired: nabladb.bad-end-tag proven, nabladb.size-without-end-tag proven",
                  ndb_sample());
}

TEST(mends_that_the_checksum_confirms)
{
    static const struct {
        size_t at;
        const char *plan;
    } mends[] = {
        {0, "file.bad-magic proven 0-1+5f"},           {17, "nabladb.bad-string proven 17-1+05"},
        {21, "nabladb.value-size proven 21-1+04"},     {29, "nabladb.bad-string proven 29-1+00"},
        {41, "nabladb.bad-string proven 41-1+00"},     {56, "nabladb.unknown-type proven 56-1+80"},
        {61, "nabladb.count-mismatch proven 61-1+02"}, {78, "nabladb.value-size proven 78-1+02"}};

    for (size_t i = 0; i < COUNT_OF(mends); i++)
        assert_repair(REPAIR(flipped(ndb_sample(), mends[i].at, 0x21)),
                      formatted("repaired: %s", mends[i].plan), ndb_sample());
}

TEST(faults_under_a_good_checksum)
{
    assert_claims(REPAIR(written_with(56, 0x83)),
                  resealed("repaired: nabladb.typed-array inferred"), ndb_sample());
    assert_claims(REPAIR(written_with(61, 1)),
                  resealed("repaired: nabladb.count-mismatch inferred"), ndb_sample());
    assert_claims(REPAIR(written_with(100, 1)), resealed("repaired: nabladb.bad-end-tag inferred"),
                  ndb_sample());
    assert_claims(REPAIR(written_with(34, 13)),
                  resealed("salvaged: nabladb.unknown-type inferred lossy"),
                  ndb_sample_without(34, 56));
    assert_claims(REPAIR(written_with(50, 0xFF)),
                  resealed("salvaged: nabladb.bad-utf8 inferred lossy"),
                  ndb_sample_without(34, 56));
}

TEST(a_cut_entry_is_set_aside)
{
    for (size_t size = 56; size < 84; size++) {
        struct repaired repaired = REPAIR(cut_to(ndb_sample(), size));

        assert_claims(repaired,
                      "salvaged: nabladb.truncated inferred lossy, nabladb.crc-mismatch guessed",
                      ndb_sample_without(56, 97));
        assert_true(repaired.outcome.ends_early);
    }
}

TEST(entries_behind_zeros_come_back)
{
    assert_claims(REPAIR(overwritten(ndb_sample(), 34, zeros(22))),
                  "salvaged: nabladb.early-end-tag guessed lossy, nabladb.crc-mismatch guessed",
                  ndb_sample_without(34, 56));
}

TEST(leftovers_stay_leftovers_after_damage)
{
    struct bytes leftovers = ndb_leftovers();
    struct bytes file =
        overwritten(JOIN(ndb_sample(), leftovers), 84, BYTES("\x55\x55\x55\x55\x55"));

    assert_claims(REPAIR(file),
                  "salvaged: nabladb.unknown-type guessed lossy, nabladb.crc-mismatch guessed",
                  JOIN(ndb_sample_without(84, 97), leftovers));
}

TEST(entries_inside_a_damaged_value_are_not_records)
{
    struct bytes holder = ndb_entry(NDB_MULTIBYTE, "Copy", ndb_sample());
    struct bytes file = ndb_file(spliced(slice(ndb_sample(), 16, 81), 18, 0, holder));

    /* The name, the head, and the head with the value's start. */
    assert_bytes_equal(REPAIR(overwritten(file, 43, BYTES("\xff\xfe\xfd\xfc"))).result,
                       ndb_sample());
    assert_bytes_equal(REPAIR(overwritten(file, 34, repeated(BYTES("\x55"), 9))).result,
                       ndb_sample());
    assert_bytes_equal(REPAIR(overwritten(file, 34, repeated(BYTES("\x55"), 30))).result,
                       ndb_sample());
    assert_bytes_equal(REPAIR(cut_to(file, 140)).result, ndb_sample_without(34, 97));
}

TEST(a_lost_header_is_written_anew)
{
    assert_claims(REPAIR(after(ndb_sample(), 16)),
                  "salvaged: file.header-lost guessed, nabladb.crc-mismatch guessed", ndb_sample());
}

TEST(reseal_keeps_an_edit)
{
    struct bytes edited = with_byte(ndb_sample(), 30, 0x45);
    struct bytes extra = ndb_entry(NDB_BYTE, "New", BYTES("\7"));
    struct bytes grown = spliced(ndb_sample(), 34, 0, extra);
    const char *claims = "repaired: nabladb.crc-mismatch inferred";

    assert_claims(REPAIR(edited, .reseal = true), claims, ndb_sealed(edited));
    assert_claims(REPAIR(grown, .reseal = true), claims, ndb_sealed(with_u32(grown, 8, 104)));
    assert_claims(REPAIR(spliced(ndb_sample(), 34, 22, NOTHING), .reseal = true), claims,
                  ndb_sample_without(34, 56));
    assert_plan(REPAIR(ndb_sample(), .reseal = true), "unchanged");
}

TEST(reseal_does_not_hide_a_loss)
{
    assert_claims(REPAIR(with_byte(ndb_sample(), 34, 13), .reseal = true),
                  resealed("salvaged: nabladb.unknown-type inferred lossy"),
                  ndb_sample_without(34, 56));
}

TEST(strict_clears_each_warning)
{
    struct bytes mixed = ndb_sealed(with_byte(ndb_sample(), 77, 0xC0 | NDB_MULTIBYTE));

    assert_repair(REPAIR(JOIN(ndb_sample(), BYTES("old")), .strict = true),
                  "repaired: nabladb.leftover-bytes inferred 106-3", ndb_sample());
    assert_claims(REPAIR(written_with(96, 2), .strict = true),
                  resealed("repaired: nabladb.bool-above-one inferred"), ndb_sample());
    assert_claims(REPAIR(mixed, .strict = true),
                  resealed("salvaged: nabladb.mixed-array inferred lossy"),
                  ndb_sample_without(56, 84));
    assert_claims(REPAIR(ndb_sealed(overwritten(ndb_sample(), 65, BYTES("Port"))), .strict = true),
                  resealed("salvaged: nabladb.duplicate-name inferred lossy"),
                  ndb_sample_without(56, 84));
}

TEST(a_wrong_count_before_the_end_tag_and_leftovers)
{
    struct bytes file = JOIN(ndb_sample_without(84, 97), ndb_leftovers());

    assert_repair(REPAIR(with_byte(file, 61, 3)), "repaired: nabladb.count-mismatch proven 61-1+02",
                  file);
}

TEST(an_array_whose_last_elements_were_zeroed_is_not_shortened)
{
    assert_bytes_equal(REPAIR(overwritten(with_byte(ndb_sample(), 75, 0x21), 77, zeros(20))).result,
                       ndb_sample_without(56, 97));
}

TEST(a_string_that_lost_letters_is_set_aside)
{
    assert_bytes_equal(REPAIR(spliced(ndb_sample(), 50, 3, NOTHING)).result,
                       ndb_sample_without(34, 56));
}
