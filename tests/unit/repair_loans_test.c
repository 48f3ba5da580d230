/* What other copies lend, and what they do not. */
#include "tests/unit/samples.h"

enum {
    SECTOR = 512
};

static struct bytes noise(size_t count)
{
    return repeated(BYTES("\xaa"), count);
}

static struct bytes wiped(struct bytes file, size_t at, size_t size)
{
    return overwritten(file, at, zeros(size));
}

static size_t cdb_item_at(size_t number)
{
    return 12 + number * CDB_ITEM;
}

static size_t ndb_item_at(size_t number)
{
    return 16 + number * NDB_ITEM;
}

TEST(only_the_records_that_hold_lent_bytes_are_borrowed)
{
    struct bytes list = cdb_items(0, 60);
    struct repaired repaired =
        REPAIR(overwritten(list, cdb_item_at(20) + 5, noise(40)), .copies = {list});

    assert_claims(repaired, "salvaged: file.borrowed guessed", list);
    assert_string_equal(repaired.states, "borrowed 20-21");
    assert_int_equal(repaired.outcome.records_borrowed, 2);
    assert_int_equal(repaired.outcome.records_lost, 0);
    assert_contains(repaired.messages, "took 40 bytes from copy 1");
}

TEST(each_copy_lends_what_those_before_it_could_not)
{
    struct bytes rows = dr4_items(0, 90);
    struct bytes early = overwritten(rows, 500, noise(60));
    struct repaired repaired = REPAIR(overwritten(early, 2000, noise(70)),
                                      .copies = {early, overwritten(rows, 1990, noise(90))});

    assert_bytes_equal(repaired.result, rows);
    assert_contains(repaired.messages, "took 70 bytes from copy 1");
    assert_contains(repaired.messages, "took 60 bytes from copy 2");
}

TEST(a_copy_whose_line_ends_were_converted_still_lends)
{
    struct bytes list = cdb_items(0, 60);

    assert_bytes_equal(REPAIR(wiped(list, SECTOR, SECTOR), .copies = {with_crlf(list)}).result,
                       list);
    assert_bytes_equal(REPAIR(with_crlf(wiped(list, SECTOR, SECTOR)), .copies = {list}).result,
                       list);
}

TEST(where_the_damage_overlaps_the_copy_lends_the_rest)
{
    struct bytes list = cdb_items(0, 90);
    struct repaired repaired =
        REPAIR(overwritten(list, cdb_item_at(20), noise((size_t)20 * CDB_ITEM)),
               .copies = {wiped(list, cdb_item_at(35), (size_t)20 * CDB_ITEM)});

    /* Entry 34 is doubtful in the copy. */
    assert_bytes_equal(repaired.result, JOIN(cdb_items(0, 34), after(cdb_items(40, 50), 12)));
}

TEST(a_drop_that_joins_two_halves_into_a_sound_record_is_filled)
{
    struct bytes rows = dr4_items(0, 90);
    /* From behind the number of row 20 to the same place in row 26. */
    struct bytes joined = spliced(rows, 8 + 20 * DR4_ITEM + 22, (size_t)6 * DR4_ITEM, NOTHING);
    struct repaired repaired = REPAIR(overwritten(joined, 2000, noise(9)), .copies = {rows});

    assert_int_equal(CHECK(joined).report.errors, 0);
    assert_bytes_equal(repaired.result, rows);
    assert_contains(repaired.states, "borrowed 20-26");
}

TEST(a_copy_that_is_cut_still_lends_its_checksum)
{
    struct bytes file = ndb_items(0, 90);
    struct repaired repaired = REPAIR(wiped(file, 0, SECTOR), .copies = {cut_to(file, 1200)});

    assert_bytes_equal(repaired.result, file);
    assert_int_equal(repaired.outcome.verdict, DBMEND_REPAIRED);
}

TEST(what_was_removed_on_purpose_stays_away)
{
    struct bytes older = cdb_items(0, 90);
    struct bytes list = spliced(older, cdb_item_at(30), (size_t)3 * CDB_ITEM, NOTHING);
    struct repaired next_to_them =
        REPAIR(overwritten(list, cdb_item_at(30) + 20, noise(9)), .copies = {older});

    assert_bytes_equal(REPAIR(wiped(list, cdb_item_at(60), 300), .copies = {older}).result, list);
    assert_in_range(next_to_them.outcome.records_kept, 85, 87);
    assert_bytes_equal(cut_to(next_to_them.result, cdb_item_at(30)), cut_to(list, cdb_item_at(30)));
    assert_bytes_equal(after(next_to_them.result, next_to_them.result.size - (size_t)55 * CDB_ITEM),
                       after(list, cdb_item_at(32)));
    /* Inside the damage, nothing tells which they were. */
    assert_int_equal(
        REPAIR(wiped(list, cdb_item_at(25), 300), .copies = {older}).outcome.records_borrowed, 0);
}

TEST(records_that_are_newer_than_the_copy_stay)
{
    struct bytes rows = dr4_items(0, 60);
    struct bytes damaged = overwritten(rows, 8 + 50 * DR4_ITEM + 3, noise(20));

    assert_bytes_equal(REPAIR(damaged, .copies = {dr4_items(0, 45)}).result,
                       REPAIR(damaged).result);
}

TEST(a_repair_that_is_sure_takes_nothing)
{
    struct bytes list = cdb_items(0, 60);

    assert_claims(REPAIR(with_byte(list, cdb_item_at(20) + 22, 7), .copies = {list}),
                  "repaired: cdb.missing-etx inferred", list);
    assert_plan(REPAIR(list, .copies = {cdb_items(0, 90)}), "unchanged");
}

TEST(the_checksum_picks_the_differences_that_are_damage)
{
    struct bytes file = ndb_items(0, 60);
    /* No entry shows any of these, in either file. */
    struct bytes own = overwritten(overwritten(file, ndb_item_at(5) + 17, BYTES("else")),
                                   ndb_item_at(40) + 17, BYTES("more"));
    struct bytes older = ndb_sealed(overwritten(file, ndb_item_at(20) + 17, BYTES("once")));
    struct repaired repaired = REPAIR(own, .copies = {older});

    assert_claims(repaired, "repaired: file.borrowed proven, file.borrowed proven", file);
    assert_string_equal(repaired.states, "borrowed 5, borrowed 40");
}

TEST(the_checksum_of_an_older_copy_proves_nothing)
{
    struct bytes file = ndb_items(0, 60);
    struct bytes older = ndb_sealed(overwritten(file, ndb_item_at(20) + 17, BYTES("once")));
    struct repaired repaired =
        REPAIR(overwritten(file, ndb_item_at(20) + 17, BYTES("else")), .copies = {older});

    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
    assert_int_equal(repaired.fixes[DBMEND_PROVEN], 0);
}

TEST(a_table_borrows_by_index_and_not_by_position)
{
    /* Slots 10 to 19 hold records 90 to 99. The copy, of another capacity, ends at 94. */
    struct bytes table = cy_table(40, 110);
    struct repaired repaired = REPAIR(cy_nulled(table, 10, 10), .copies = {cy_table(33, 95)});

    assert_claims(repaired, "salvaged: file.borrowed guessed", cy_nulled(table, 15, 5));
    assert_string_equal(repaired.states, "borrowed 20-24");
    assert_contains(repaired.messages, "took 5 records, from index 90 on, from copy 1");
}

TEST(a_table_gets_back_the_records_that_a_wipe_took_in_part)
{
    struct bytes table = cy_table(40, 110);

    assert_bytes_equal(
        REPAIR(wiped(table, cy_slot_at(36) + 4, 2 * CY_SLOT - 2), .copies = {table}).result, table);
    /* Records 78 to 81 lie on both sides of the file's end. */
    assert_bytes_equal(REPAIR(cy_nulled(cy_nulled(table, 38, 2), 0, 2), .copies = {table}).result,
                       table);
}

TEST(a_copy_confirms_doubtful_records_and_fills_lost_ones)
{
    struct bytes table = cy_table(40, 110);
    struct repaired repaired = REPAIR(overwritten(table, cy_slot_at(3), noise((size_t)2 * CY_SLOT)),
                                      .copies = {cy_table(40, 100)});

    assert_bytes_equal(repaired.result, table);
    assert_string_equal(repaired.states, "borrowed 13-14");
    assert_int_equal(repaired.outcome.records_lost, 0);
}

TEST(a_table_that_went_another_way_lends_only_from_the_time_before)
{
    struct bytes table = cy_table(60, 60);
    struct bytes fork = table;

    for (size_t position = 45; position < 60; position++)
        fork = flipped(fork, cy_slot_at(position) + 6, 0x10);
    assert_bytes_equal(REPAIR(cy_nulled(cy_nulled(table, 10, 3), 50, 3), .copies = {fork}).result,
                       cy_nulled(table, 50, 3));
}

TEST(an_older_copy_gives_a_headless_table_its_numbers)
{
    struct bytes table = cy_table(100, 330);
    struct repaired repaired =
        REPAIR(wiped(table, 0, cy_slot_at(4)), .copies = {cy_table(100, 310)});

    assert_bytes_equal(repaired.result, table);
    /* The copy has none of the last 20, and so cannot vouch for their numbers. */
    assert_string_equal(repaired.states, "borrowed 70-73, doubtful 80-99");
}

TEST(a_copy_may_give_back_more_than_a_repair_may_add)
{
    struct bytes rows = dr4_items(0, 200);

    assert_bytes_equal(REPAIR(cut_to(rows, 1000), .copies = {rows}, .max_growth = 100).result,
                       rows);
}

TEST(a_file_of_another_format_or_of_none_lends_nothing)
{
    struct bytes damaged = wiped(cdb_items(0, 60), SECTOR, 100);

    assert_string_equal(REPAIR(damaged, .copies = {ndb_items(0, 60), noise(999)}).plan,
                        REPAIR(damaged).plan);
}

TEST(copies_are_limited_in_number_and_cannot_be_streams)
{
    dbmend_options *options = dbmend_options_new();
    dbmend_source *file = source_for(&(struct job){.input = cdb_sample()});
    dbmend_source *pipe = source_for(&(struct job){.input = cdb_sample(), .delivery = FROM_PIPE});
    const dbmend_source *copies[DBMEND_MOST_COPIES + 1] = {file, file, file, file, file,
                                                           file, file, file, pipe};

    assert_int_equal(dbmend_options_set_copies(options, copies, DBMEND_MOST_COPIES), DBMEND_OK);
    assert_int_equal(dbmend_options_set_copies(options, copies, COUNT_OF(copies)),
                     DBMEND_BAD_ARGUMENT);
    assert_int_equal(dbmend_options_set_copies(options, copies + 1, DBMEND_MOST_COPIES),
                     DBMEND_BAD_ARGUMENT);
    dbmend_source_free(pipe);
    dbmend_source_free(file);
    dbmend_options_free(options);
}

TEST(a_loan_may_be_of_any_length)
{
    struct bytes file = dr4_items(0, 2000);
    struct repaired repaired =
        REPAIR(overwritten(file, 8 + 100 * DR4_ITEM + 5, zeros(40000)), .copies = {file});

    assert_true(same_bytes(repaired.result, file));
    assert_string_equal(repaired.states, "borrowed 100-1390");
}
