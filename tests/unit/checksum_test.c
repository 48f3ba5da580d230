/* NablaDB's checksum corrects. A match is proven up to 2^32 / 10,000 candidates, which is 429,496,
 * and applied as a guess up to 100 times as many. */
#include "tests/support/random.h"
#include "tests/unit/samples.h"

enum {
    BLOB_AT = 27
};

/* One value of noise, in which no change shows but by the checksum. */
static struct bytes with_blob(size_t size)
{
    return ndb_file(ndb_entry(NDB_MULTIBYTE, "a", roll_bytes(&(struct dice){.state = size}, size)));
}

static void assert_proven(struct bytes damaged, struct bytes original)
{
    struct repaired repaired = REPAIR(damaged);
    /* The checksum says nothing of leftovers. */
    size_t covered = 16 + load_u32(original.data + 8);

    assert_bytes_equal(slice(repaired.result, 0, covered), slice(original, 0, covered));
    assert_int_equal(repaired.outcome.verdict, DBMEND_REPAIRED);
    assert_true(repaired.fixes[DBMEND_PROVEN] > 0);
    assert_int_equal(repaired.fixes[DBMEND_INFERRED], 0);
    assert_int_equal(repaired.outcome.records_lost, 0);
}

TEST(one_changed_byte_is_one_edit)
{
    assert_repair(REPAIR(with_byte(ndb_sample(), 31, 0xEE)),
                  "repaired: nabladb.crc-mismatch proven 31-1+33", ndb_sample());
    assert_repair(
        REPAIR(flipped(ndb_sample(), 14, 0xFF)),
        formatted("repaired: nabladb.crc-mismatch proven 14-1+%02x", ndb_sample().data[14]),
        ndb_sample());
}

TEST(any_one_byte)
{
    static const unsigned changes[] = {0x01, 0x80, 0x5A, 0xFF};
    struct bytes file = ndb_sample();

    for (size_t at = 0; at < file.size; at++)
        for (size_t i = 0; i < COUNT_OF(changes); i++)
            assert_proven(flipped(file, at, changes[i]), file);
}

TEST(two_bits_anywhere)
{
    struct bytes file = ndb_file(slice(ndb_sample(), 16, 68));
    struct dice dice = {.state = 2};

    for (size_t first = 0; first < file.size; first++)
        for (size_t second = first + 1 + first % 5; second < file.size; second += 5) {
            struct bytes once = flipped(file, first, 1U << below(&dice, 8));

            assert_proven(flipped(once, second, 1U << below(&dice, 8)), file);
        }
}

TEST(the_more_candidates_the_less_sure)
{
    static const char proven[] = "repaired: nabladb.crc-mismatch proven";
    static const char guessed[] = "salvaged: nabladb.crc-mismatch guessed";
    static const struct {
        size_t size;
        unsigned first, second;
        const char *claims;
        bool is_located;
    } cases[] = {
        /* 255 for each byte. */
        {1500, 0x5A, 0, proven, true},
        {1700, 0x5A, 0, guessed, true},
        {160000, 0x5A, 0, guessed, true},
        {170000, 0x5A, 0, guessed, false},
        /* 8 for each byte. */
        {50000, 0x10, 0, proven, true},
        {54000, 0x10, 0, guessed, true},
        /* One for each pair of bits. */
        {70, 0x10, 0x02, proven, true},
        {100, 0x10, 0x02, guessed, true},
        {1100, 0x10, 0x02, guessed, true},
        {1200, 0x10, 0x02, guessed, false},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bytes file = with_blob(cases[i].size);
        struct bytes damaged =
            flipped(flipped(file, BLOB_AT + 9, cases[i].first), BLOB_AT + 50, cases[i].second);

        assert_claims(REPAIR(damaged), cases[i].claims,
                      cases[i].is_located ? file : ndb_sealed(damaged));
    }
}

TEST(recomputing_is_the_last_resort_and_a_guess)
{
    struct bytes changed = overwritten(ndb_sample(), 48, BYTES("serial0"));
    const char *claims = "salvaged: nabladb.crc-mismatch guessed";

    assert_claims(REPAIR(changed), claims, ndb_sealed(changed));
    assert_claims(REPAIR(with_u32(ndb_sample(), 12, 0)), claims, ndb_sample());
}

TEST(inserted_bytes_are_removed)
{
    static const size_t counts[] = {1, 7, 40};
    struct bytes files[] = {ndb_sample(), JOIN(ndb_sample(), ndb_leftovers())};
    struct dice dice = {.state = 3};

    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++)
        for (size_t at = 16; at < 97; at++)
            assert_proven(spliced(files[i % 2], at, 0, roll_bytes(&dice, counts[i / 2])),
                          files[i % 2]);
}

TEST(a_dropped_byte_is_put_back)
{
    for (size_t at = 16; at < 97; at++)
        assert_proven(spliced(ndb_sample(), at, 1, NOTHING), ndb_sample());
}

TEST(two_dropped_bytes_have_too_many_candidates_for_a_proof)
{
    assert_claims(REPAIR(spliced(ndb_sample(), 50, 2, NOTHING)),
                  "salvaged: nabladb.crc-mismatch guessed", ndb_sample());
}

TEST(a_changed_value_on_top_of_other_damage)
{
    struct bytes changed = with_byte(ndb_sample(), 31, 0xEE);

    assert_proven(with_byte(changed, 61, 9), ndb_sample());
    assert_proven(with_byte(changed, 9, 9), ndb_sample());
    assert_proven(cut_by(changed, 4), ndb_sample());
}

TEST(a_match_that_leaves_the_file_unsound_is_not_applied)
{
    /* The checksum is that of a file with an unknown type, but for one byte of a value. */
    struct bytes unsound = ndb_sealed(with_byte(ndb_sample(), 34, 13));

    assert_claims(REPAIR(flipped(unsound, 31, 4)),
                  "salvaged: nabladb.unknown-type guessed lossy, nabladb.crc-mismatch guessed",
                  ndb_sealed(flipped(ndb_sample_without(34, 56), 31, 4)));
}

TEST(a_mend_with_more_damage_than_the_checksum_can_locate)
{
    struct bytes changed = overwritten(ndb_sample(), 48, BYTES("serial0"));

    assert_claims(REPAIR(with_byte(changed, 61, 9)),
                  "salvaged: nabladb.count-mismatch guessed, nabladb.crc-mismatch guessed",
                  ndb_sealed(changed));
}

TEST(a_file_far_too_large_to_locate_two_bits_in)
{
    struct bytes damaged = flipped(flipped(with_blob(5400000), 100, 1), 200, 1);
    struct repaired repaired = REPAIR(damaged);

    assert_string_equal(repaired.claims, "salvaged: nabladb.crc-mismatch guessed");
    assert_true(same_bytes(after(repaired.result, 16), after(damaged, 16)));
}

TEST(two_bytes_dropped_from_a_long_value_are_not_searched_for)
{
    struct bytes text = ndb_entry(NDB_UTF8, "a", with_nul(formatted("%02000d", 1)));
    struct bytes file = ndb_file(JOIN(text, slice(ndb_sample(), 16, 81)));

    assert_bytes_equal(REPAIR(spliced(file, 900, 2, NOTHING)).result, ndb_sample());
}

TEST(many_end_tags_among_the_leftovers_do_not_lead_to_a_false_match)
{
    struct bytes file = JOIN(ndb_sample(), repeated(ndb_leftovers(), 200));
    struct bytes changed = overwritten(file, 48, BYTES("serial0"));

    assert_bytes_equal(REPAIR(with_byte(changed, 61, 9)).result, ndb_sealed(changed));
}

TEST(wide_damage_in_a_very_large_file)
{
    struct bytes entry = ndb_entry(NDB_MULTIBYTE, "a", repeated(BYTES("x"), 4085));
    struct bytes entries = repeated(entry, 4100);
    struct bytes file =
        JOIN(BYTES("_NABLADB"), little(entries.size + 9, 4), little(1, 4), entries, zeros(9));
    struct repaired repaired = REPAIR(overwritten(file, 16 + 4096, zeros(4096)));

    assert_string_equal(
        repaired.claims,
        "salvaged: nabladb.early-end-tag guessed lossy, nabladb.crc-mismatch guessed");
    assert_true(same_bytes(after(repaired.result, 16), after(file, 16 + 4096)));
}
