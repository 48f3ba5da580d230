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
    struct bytes one_element = ndb_sealed(with_byte(ndb_sample_without(77, 97), 61, 1));

    for (size_t size = 56; size < 84; size++) {
        struct repaired repaired = REPAIR(cut_to(ndb_sample(), size));

        assert_string_equal(broken_rule(&repaired), "");
        assert_bytes_equal(repaired.result, size < 77 ? ndb_sample_without(56, 97) : one_element);
        assert_contains(repaired.claims, "nabladb.truncated");
        assert_true(repaired.lossy_fixes > 0);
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

/* An entry in front of the sample's second, which holds a database of four entries. */
static struct bytes with_holder(void)
{
    struct bytes holder = ndb_entry(NDB_MULTIBYTE, "Copy", ndb_items(0, 4));

    return ndb_file(spliced(slice(ndb_sample(), 16, 81), 18, 0, holder));
}

TEST(entries_inside_a_damaged_value_are_not_records)
{
    struct bytes file = with_holder();

    assert_bytes_equal(REPAIR(overwritten(file, 43, BYTES("\xff\xfe\xfd\xfc"))).result,
                       ndb_sample());
    assert_bytes_equal(REPAIR(overwritten(file, 34, repeated(BYTES("\x55"), 9))).result,
                       ndb_sample());
    assert_bytes_equal(REPAIR(cut_to(file, 140)).result, ndb_sample_without(34, 97));
}

/* A file that had them as its own entries, and nine zeros over the next, gives the same bytes. */
TEST(entries_of_a_value_that_lost_its_start_are_doubtful)
{
    struct repaired repaired = REPAIR(overwritten(with_holder(), 34, repeated(BYTES("\x55"), 30)));

    assert_bytes_equal(repaired.result,
                       ndb_file(spliced(slice(ndb_sample(), 16, 81), 18, 0,
                                        slice(ndb_items(0, 4), 16, (size_t)4 * NDB_ITEM))));
    assert_string_equal(repaired.states, "doubtful 0-5");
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
                  resealed("salvaged: nabladb.unknown-type guessed lossy"),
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

TEST(an_array_whose_last_elements_were_zeroed_is_doubtful)
{
    struct repaired repaired = REPAIR(overwritten(ndb_sample(), 77, zeros(20)));

    assert_bytes_equal(repaired.result, ndb_sealed(with_byte(ndb_sample_without(77, 97), 61, 1)));
    assert_string_equal(repaired.states, "doubtful 2");
}

TEST(a_string_that_lost_letters_is_set_aside)
{
    assert_bytes_equal(REPAIR(spliced(ndb_sample(), 50, 3, NOTHING)).result,
                       ndb_sample_without(34, 56));
}

/* An array of dwords, without those from `gap` up to `gap_end`, between two other entries. Its
 * elements start at 48, and have 9 bytes each. */
static struct bytes with_array_but(size_t gap, size_t gap_end)
{
    struct pile elements = {0};

    for (size_t i = 0; i < 12; i++)
        if (i < gap || i >= gap_end)
            pile_put(&elements, ndb_element(NDB_DWORD, little(0x51525300 + i, 4)));
    return ndb_file(JOIN(slice(ndb_sample(), 16, 18),
                         ndb_array("List", 12 - (gap_end - gap), pile_bytes(&elements)),
                         slice(ndb_sample(), 34, 22)));
}

TEST(the_spared_elements_of_an_array_come_back)
{
    static const size_t gaps[] = {0, 4, 10};

    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        struct repaired repaired = REPAIR(
            overwritten(with_array_but(0, 0), 48 + 9 * gaps[i], repeated(BYTES("\x55"), 18)));

        assert_string_equal(broken_rule(&repaired), "");
        assert_bytes_equal(repaired.result, with_array_but(gaps[i], gaps[i] + 2));
        assert_int_equal(repaired.record_states[1], DBMEND_DOUBTFUL);
    }
}

static struct bytes string_array(const char *first, const char *second, const char *third)
{
    struct bytes elements = JOIN(ndb_element(NDB_UTF8, with_nul(first)),
                                 second ? ndb_element(NDB_UTF8, with_nul(second)) : NOTHING,
                                 ndb_element(NDB_UTF8, with_nul(third)));

    return ndb_file(JOIN(ndb_array("List", second ? 3 : 2, elements), slice(ndb_sample(), 34, 22)));
}

TEST(an_element_keeps_its_text_where_the_damage_starts_at_its_nul)
{
    /* The first text is at 35, and has its NUL at 39. */
    struct bytes file = string_array("acpi", "disk", "null");
    struct repaired repaired = REPAIR(overwritten(file, 39, repeated(BYTES("\xf5"), 8)));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(repaired.result, string_array("acpi", NULL, "null"));
    assert_string_equal(repaired.states, "doubtful 0");
}

TEST(an_element_that_gained_letters_is_not_cut_to_its_length)
{
    /* The checksum would show the letters. */
    struct bytes file = with_u32(string_array("acpi", "disk", "null"), 12, 0);

    assert_bytes_equal(REPAIR(spliced(file, 47, 0, BYTES("gained"))).result,
                       string_array("acpi", NULL, "null"));
}

TEST(a_cut_inside_an_array_ends_early)
{
    struct repaired repaired = REPAIR(cut_to(with_array_but(0, 0), 48 + 9 * 5 + 3));

    assert_bytes_equal(repaired.result, ndb_file(cut_by(after(with_array_but(5, 12), 16), 22 + 9)));
    assert_contains(repaired.claims, "nabladb.truncated");
    assert_true(repaired.outcome.ends_early);
    assert_int_equal(repaired.outcome.records_lost, 1);
}

TEST(what_follows_damage_that_took_the_end_tag_may_be_leftovers)
{
    struct bytes file = JOIN(ndb_sample(), after(ndb_items(0, 4), 16));

    assert_string_equal(REPAIR(spliced(file, 90, 16, NOTHING)).states, "doubtful 2-6");
    assert_string_equal(REPAIR(overwritten(file, 34, repeated(BYTES("\x55"), 93))).states,
                        "doubtful 0-3");
}

TEST(bytes_inside_the_end_tag_do_not_cost_an_entry_that_ends_in_zeros)
{
    struct bytes file =
        ndb_file(JOIN(slice(ndb_sample(), 16, 81), ndb_entry(NDB_QWORD, "Last", little(7, 8))));
    struct repaired repaired = REPAIR(spliced(file, file.size - 5, 0, BYTES("inside")));

    assert_bytes_equal(cut_to(repaired.result, file.size), file);
}

TEST(zeros_at_the_end_of_an_entry_are_no_end_tag_in_a_file_that_was_cut)
{
    struct bytes entries =
        JOIN(ndb_entry(NDB_QWORD, "Zero", zeros(8)), slice(ndb_sample(), 16, 18));
    struct bytes file = ndb_file(JOIN(entries, slice(ndb_sample(), 34, 22)));

    assert_bytes_equal(REPAIR(cut_by(file, 14)).result, ndb_file(entries));
}

TEST(a_cut_header_fails_whatever_table_is_given_as_a_reference)
{
    assert_plan(REPAIR(cut_to(ndb_sample(), 13), .reference = cy_sample()), "failed");
}

TEST(the_end_of_a_wipe_is_no_end_tag_although_the_size_is_too_small)
{
    struct bytes file = with_u32(ndb_items(0, 600), 8, 150 * NDB_ITEM + 5);
    struct repaired repaired = REPAIR(overwritten(file, 16 + 100 * NDB_ITEM + 2, zeros(505)));

    assert_int_equal(repaired.outcome.records_kept, 575);
}

TEST(a_database_in_the_last_value_stays_there_when_its_entry_is_hit)
{
    struct bytes front = after(cut_to(ndb_sample(), 97), 16);
    struct bytes file = ndb_file(JOIN(front, ndb_entry(NDB_MULTIBYTE, "Old", ndb_items(0, 5))));

    assert_bytes_equal(REPAIR(overwritten(file, 97, repeated(BYTES("\xee"), 9))).result,
                       ndb_sample());
}

TEST(zeros_inside_a_broken_array_are_no_end_tag_although_the_size_is_too_small)
{
    struct bytes element = ndb_element(NDB_DOUBLE, JOIN(zeros(6), BYTES("\xe8\xbf")));
    struct bytes front =
        JOIN(cut_by(after(ndb_items(0, 100), 16), 9), ndb_array("Gains", 3, repeated(element, 3)));
    struct bytes file = ndb_file(JOIN(front, cut_by(after(ndb_items(100, 500), 16), 9)));
    struct bytes wiped = overwritten(file, 16 + front.size - 2 * element.size + 5, zeros(505));
    struct repaired repaired = REPAIR(with_u32(wiped, 8, 150 * NDB_ITEM + 5));

    assert_int_equal(repaired.outcome.records_kept, 577);
}

TEST(noise_over_the_end_tag_may_have_begun_in_the_last_entry)
{
    struct bytes file =
        overwritten(ndb_items(0, 100), 16 + 50 * NDB_ITEM, repeated(BYTES("\xee"), 9));
    struct bytes noise = BYTES("\x91\x0e\xd4\x7b\x33\xa8\x5c\xe1\x46\xbf\x72\x19");

    assert_string_equal(
        REPAIR(JOIN(overwritten(file, file.size - noise.size, noise), ndb_leftovers())).states,
        "doubtful 49-50, doubtful 98");
}
