/* Records that are equal by nature, in files with other damage. They are no repeat and no block. */
#include "tests/support/random.h"
#include "tests/unit/samples.h"

/* An entry whose packages are all different. */
static struct bytes long_entry(size_t packages)
{
    struct dice dice = {.state = 1};
    struct pile list = {0};

    for (size_t i = 0; i < packages; i++)
        pile_say(&list, "", formatted("%08zx\n", below(&dice, UINT32_MAX)));
    return cdb_entry("twin", pile_text(&list));
}

TEST(twins_stay_when_the_entry_in_front_is_mended)
{
    struct bytes file = JOIN(CDB_CURRENT, cdb_entry("a", "b\n"), long_entry(20), long_entry(20));

    assert_bytes_equal(REPAIR(with_byte(file, 12, 0xA7)).result, file);
}

TEST(the_twin_of_a_broken_entry_is_no_block)
{
    struct bytes first = JOIN(CDB_CURRENT, cdb_entry("a", "b\n"));
    struct bytes twin = long_entry(130);
    struct bytes last = cdb_entry("last", "one\n");

    /* Wherever the damage is, some whole sectors of the second twin equal bytes of the first. */
    for (size_t at = 20; at < twin.size - 10; at += 27)
        assert_bytes_equal(REPAIR(JOIN(first, with_byte(twin, at, 0xFF), twin, last)).result,
                           JOIN(first, twin, last));
}

TEST(a_run_that_is_there_twice_with_damage_where_the_copies_meet_is_doubtful)
{
    struct bytes run = after(cdb_items(0, 12), 12);
    struct bytes file = JOIN(CDB_SPECIFIED, run, run);
    /* Either a length was hit, or a repeat left this entry, and something else hit that. */
    struct repaired repaired = REPAIR(with_byte(file, 8 + 11 * CDB_ITEM, 0x87));

    assert_bytes_equal(repaired.result, file);
    assert_int_equal(repaired.outcome.records_doubtful, 12);
}

TEST(a_checksum_outweighs_the_likeness_of_two_runs)
{
    struct bytes run = slice(ndb_items(0, 14), 16, (size_t)14 * NDB_ITEM);
    struct bytes file = ndb_file(JOIN(run, run));

    assert_claims(REPAIR(spliced(file, 16 + run.size - 6, 0, BYTES("\x91\x0e\xd4"))),
                  "repaired: nabladb.crc-mismatch proven", file);
}

TEST(a_byte_dropped_among_equal_rows_is_no_repeat_of_many)
{
    struct bytes row = DR4_ROW(1, BYTES("\3"));
    struct bytes other = DR4_ROW(1, BYTES("\2\1"));
    struct bytes front = JOIN(dr4_head(DR4_OLDEST, 8), other, repeated(row, 17));
    struct bytes back = JOIN(repeated(row, 17), other, DR4_END);
    struct repaired repaired = REPAIR(JOIN(front, spliced(row, 2, 1, NOTHING), back));

    assert_bytes_equal(repaired.result, JOIN(front, back));
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
}

TEST(a_repeat_inside_a_long_entry_goes_although_the_entry_in_front_is_lost)
{
    struct bytes entry = long_entry(100);
    struct bytes longer = JOIN(cut_to(entry, 500), after(entry, 200));

    assert_bytes_equal(REPAIR(JOIN(CDB_CURRENT, BYTES("\1a\xff\xff"), longer)).result,
                       JOIN(CDB_CURRENT, entry));
}

TEST(two_repeats_inside_one_long_entry_go)
{
    struct bytes entry = long_entry(200);
    struct bytes first = JOIN(CDB_CURRENT, cdb_entry("a", "b\n"));
    struct bytes longer = JOIN(cut_to(entry, 500), slice(entry, 200, 1200), after(entry, 1000));

    assert_bytes_equal(REPAIR(JOIN(first, longer)).result, JOIN(first, entry));
}

TEST(bytes_dropped_among_rows_that_seldom_differ_are_no_sure_repeat)
{
    struct pile file = {0};

    pile_put(&file, dr4_head(DR4_NEWEST, 32));
    for (const char *last = "0011221220110022"; *last; last++)
        pile_put(&file, DR4_ROW(4, BYTES("\4\3\0"), JOIN(BYTES("\10"), little((uint8_t)*last, 2)),
                                BYTES("\2\1")));
    /* The rows around it then read as 76 bytes that are there twice. */
    assert_int_equal(REPAIR(spliced(JOIN(pile_bytes(&file), DR4_END), 8 + 6 * 29 + 8, 11, NOTHING))
                         .outcome.verdict,
                     DBMEND_SALVAGED);
}

TEST(equal_rows_whose_bytes_recur_within_them_are_no_sure_repeat)
{
    struct bytes run =
        JOIN(BYTES("\x53\x5e\x79"), repeated(DR4_ROW(4, BYTES("\2\1"), BYTES("\2\1")), 4));

    assert_int_equal(REPAIR(spliced(JOIN(run, run), 83, 12, NOTHING)).outcome.verdict,
                     DBMEND_SALVAGED);
}
