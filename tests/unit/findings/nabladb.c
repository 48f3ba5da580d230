#include "tests/unit/findings/provoke.h"

/* A fault that the checksum covers, as a faulty writer would leave it. */
static struct bytes written_with(size_t at, unsigned byte)
{
    return ndb_sealed(with_byte(ndb_sample(), at, byte));
}

TEST(nabladb_valid)
{
    assert_findings("", ndb_sample(), .strict = true);
    assert_findings("", ndb_file(NOTHING));
}

TEST(nabladb_crc_mismatch)
{
    struct bytes empty = ndb_file(NOTHING);

    assert_findings("nabladb.crc-mismatch 12+4", flipped(ndb_sample(), 31, 0x40));
    assert_findings("nabladb.crc-mismatch 12+4", with_u32(ndb_sample(), 12, 0));
    assert_contains(CHECK(with_u32(empty, 12, 0xAB)).details,
                    formatted("header.crc|0x%08x|0x000000ab||", load_u32(empty.data + 12)));
}

TEST(nabladb_misreadings_of_the_specification)
{
    struct bytes file = ndb_sample();
    struct bytes longer = JOIN(file, BYTES("old"));

    assert_findings("nabladb.crc-not-inverted 12+4", with_u32(file, 12, ~load_u32(file.data + 12)));
    assert_findings("nabladb.crc-over-leftovers 12+4, nabladb.leftover-bytes 106+3",
                    ndb_sealed_over(longer, longer.size));
    assert_findings(
        "nabladb.crc-over-leftovers 12+4, nabladb.leftover-bytes 106+3",
        with_u32(longer, 12, ~load_u32(ndb_sealed_over(longer, longer.size).data + 12)));
    assert_findings("nabladb.size-without-end-tag 8+4", ndb_sealed(with_u32(file, 8, 81)));
    assert_findings("nabladb.size-without-end-tag 8+4",
                    ndb_sealed_over(with_u32(file, 8, 81), file.size));
}

TEST(nabladb_size_mismatch)
{
    static const uint32_t sizes[] = {0, 18, 89, 91, 5000, UINT32_MAX};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct bytes file = with_u32(ndb_sample(), 8, sizes[i]);

        assert_findings("nabladb.size-mismatch 8+4", file);
        assert_contains(CHECK(file).details, formatted("header.data_size|90|%u|", sizes[i]));
    }
}

TEST(nabladb_unknown_type)
{
    assert_findings("nabladb.unknown-type 34+1", written_with(34, 13));
    assert_findings("nabladb.unknown-type 34+1", written_with(34, 0));
    assert_findings("nabladb.unknown-type 34+1", written_with(34, 0x47));
    assert_findings("nabladb.unknown-type 77+1", written_with(77, 0xCD));
}

TEST(nabladb_typed_array)
{
    assert_findings("nabladb.typed-array 56+1", written_with(56, 0x83));
}

TEST(nabladb_value_size)
{
    struct bytes blob = ndb_entry(NDB_MULTIBYTE, "Blob", BYTES("data"));

    assert_findings("nabladb.value-size 21+4", written_with(21, 8));
    assert_findings("nabladb.value-size 71+4", written_with(71, 1));
    assert_findings("nabladb.value-size 21+4", ndb_file(ndb_entry(NDB_NULL, "a", BYTES("x"))));
    assert_findings("nabladb.value-size 16+18",
                    ndb_file(JOIN(with_u32(blob, 5, 5000), slice(ndb_sample(), 16, 81))));
}

TEST(nabladb_bad_string)
{
    assert_findings("nabladb.bad-string 47+1", written_with(47, 'x'));
    assert_findings("nabladb.bad-string 55+1", written_with(55, 'x'));
    assert_findings("nabladb.bad-string 48+4", written_with(51, 0));
    assert_findings("nabladb.bad-string 27+0", ndb_file(ndb_entry(NDB_UTF8, "a", NOTHING)));
}

TEST(nabladb_bad_utf8)
{
    assert_findings("nabladb.bad-utf8 44+1", written_with(44, 0xE4));
    assert_findings("nabladb.bad-utf8 54+1", written_with(54, 0xC3));
}

TEST(nabladb_stray_element)
{
    struct bytes entries = slice(ndb_sample(), 16, 81);

    assert_findings("nabladb.stray-element 34+1",
                    ndb_file(spliced(entries, 18, 0, ndb_element(NDB_BYTE, BYTES("x")))));
}

TEST(nabladb_count_mismatch)
{
    assert_findings("nabladb.count-mismatch 61+4", written_with(61, 0));
    assert_findings("nabladb.count-mismatch 61+4", written_with(61, 1));
    assert_findings("nabladb.count-mismatch 61+4", written_with(61, 3));
    assert_contains(CHECK(written_with(64, 0xFF)).details, "entry[2].count|2|4278190082|'Irqs'|");
}

TEST(nabladb_bad_end_tag)
{
    struct bytes untagged = ndb_sealed(with_u32(cut_by(ndb_sample(), 9), 8, 81));

    for (size_t left = 0; left < 9; left++)
        assert_findings(formatted("nabladb.bad-end-tag 97+%zu", left),
                        cut_to(ndb_sample(), 97 + left));
    assert_findings("nabladb.bad-end-tag 97+9", written_with(97, 1));
    assert_findings("nabladb.bad-end-tag 97+9", written_with(105, 1));
    assert_findings("nabladb.bad-end-tag 97+0", untagged);
    assert_findings("nabladb.bad-end-tag 97+0, nabladb.leftover-bytes 97+3",
                    JOIN(untagged, BYTES("old")));
}

TEST(nabladb_early_end_tag)
{
    struct bytes file = ndb_sealed(overwritten(ndb_sample(), 34, zeros(22)));

    assert_findings("nabladb.early-end-tag 34+22", file);
    assert_int_equal(CHECK(file).report.records, 3);
}

TEST(nabladb_cut_anywhere_in_an_entry)
{
    for (size_t size = 56; size < 84; size++)
        assert_findings(formatted("nabladb.truncated 56+%zu", size - 56),
                        cut_to(ndb_sample(), size));
}

TEST(nabladb_leftovers_are_never_entries)
{
    struct bytes file = JOIN(ndb_sample(), after(ndb_sample(), 34));

    assert_findings("nabladb.leftover-bytes 106+72", file);
    assert_int_equal(CHECK(file).report.records, 4);
}

TEST(nabladb_mixed_array_is_reported_once)
{
    struct bytes elements = JOIN(ndb_element(NDB_NULL, NOTHING), ndb_element(NDB_BYTE, BYTES("x")),
                                 ndb_element(NDB_UTF8, with_nul("y")));

    assert_findings("nabladb.mixed-array 32+1", ndb_file(ndb_array("a", 3, elements)));
}

TEST(nabladb_bool_above_one)
{
    assert_findings("nabladb.bool-above-one 96+1", written_with(96, 2));
    assert_findings("nabladb.bool-above-one 32+1",
                    ndb_file(ndb_array("a", 1, ndb_element(NDB_BOOL, BYTES("\xff")))));
}

TEST(nabladb_duplicate_name_only_when_strict)
{
    struct bytes file = ndb_sealed(overwritten(ndb_sample(), 65, BYTES("Port")));

    assert_findings("", file);
    assert_findings("nabladb.duplicate-name 65+4", file, .strict = true);
}

TEST(nabladb_damage_to_an_entry_is_not_blamed_on_the_checksum_too)
{
    assert_findings("nabladb.unknown-type 16+1, nabladb.count-mismatch 61+4",
                    with_byte(with_byte(ndb_sample(), 16, 0x7F), 61, 9));
}

static struct bytes array_of_text(const char *name, size_t letters)
{
    return ndb_array(name, 1, ndb_element(NDB_UTF8, JOIN(repeated(BYTES("x"), letters), zeros(1))));
}

static struct bytes letter(const char *name)
{
    return ndb_entry(NDB_UTF8, name, with_nul("b"));
}

TEST(nabladb_unreached_entry_only_when_strict)
{
    struct bytes file = ndb_file(JOIN(array_of_text("A", 23), letter("B")));

    assert_findings("", file);
    assert_findings("nabladb.unreached-entry 56+13", file, .strict = true);
    assert_contains(CHECK(file, .strict = true).details, "entry[1]|||'B'|");
    assert_findings("", ndb_file(JOIN(array_of_text("A", 22), letter("B"))), .strict = true);
    assert_findings("nabladb.unreached-entry 133+13",
                    ndb_file(JOIN(array_of_text("A", 100), letter("B"), letter("C"))),
                    .strict = true);
    assert_findings("nabladb.crc-mismatch 12+4", with_u32(file, 12, 0), .strict = true);
}

/* Behind a value the look-up counts both lengths of the next entry; behind an empty array, one. */
TEST(nabladb_look_up_counts_the_next_entrys_lengths)
{
    struct bytes empty = ndb_array("B", 0, NOTHING);

    assert_findings("", ndb_file(JOIN(array_of_text("A", 22), letter("B"), letter("C"))),
                    .strict = true);
    assert_findings("nabladb.unreached-entry 69+13",
                    ndb_file(JOIN(array_of_text("A", 23), letter("B"), letter("C"))),
                    .strict = true);
    assert_findings("", ndb_file(JOIN(array_of_text("A", 22), empty, letter("C"))), .strict = true);
    assert_findings("nabladb.unreached-entry 67+13",
                    ndb_file(JOIN(array_of_text("A", 23), empty, letter("C"))), .strict = true);
}

TEST(nabladb_unreached_entries_come_back_if_one_move_will_do)
{
    struct bytes array = array_of_text("A", 60);
    struct bytes flag = ndb_entry(NDB_BOOL, "F", BYTES("\2"));
    struct repaired moved =
        REPAIR(ndb_file(JOIN(letter("Z"), array, flag, letter("B"))), .strict = true);
    struct bytes three = ndb_file(JOIN(array, array_of_text("B", 60), array_of_text("C", 60)));

    assert_claims(moved,
                  "repaired: nabladb.bool-above-one inferred, nabladb.crc-mismatch inferred, "
                  "nabladb.unreached-entry inferred, nabladb.crc-mismatch inferred",
                  ndb_file(JOIN(letter("Z"), with_byte(flag, 11, 1), letter("B"), array)));
    assert_string_equal(moved.states, "mended 1");
    assert_contains(REPAIR(three, .strict = true).outcome.failure, "cannot be cleared");
}
