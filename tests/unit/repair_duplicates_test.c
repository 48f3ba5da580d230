/* Bytes that are there twice, and files that hold parts of two databases. */
#include "tests/unit/samples.h"

enum {
    FORMATS = 4,
    WITH_CHECKSUM = 1,
    SECTOR = 512
};

static struct bytes sample(size_t which)
{
    struct bytes samples[FORMATS] = {cdb_items(0, 200), ndb_items(0, 200), cy_table(200, 230),
                                     dr4_items(0, 200)};

    return samples[which];
}

static const char *repeat_removed(size_t which)
{
    return formatted("repaired: file.repeated-bytes %s",
                     which == WITH_CHECKSUM ? "proven" : "inferred");
}

/* As a transfer leaves it that reached `at`, and resumed `size` bytes too early. */
static struct bytes resumed(struct bytes file, size_t at, size_t size)
{
    return JOIN(cut_to(file, at), after(file, at - size));
}

TEST(a_repeated_stretch_goes)
{
    static const size_t sizes[] = {97, 333, 1501};

    for (size_t i = 0; i < FORMATS; i++)
        for (size_t j = 0; j < COUNT_OF(sizes); j++)
            assert_claims(REPAIR(resumed(sample(i), 2222, sizes[j])), repeat_removed(i), sample(i));
}

TEST(two_repeated_stretches_go)
{
    for (size_t i = 0; i < FORMATS; i++)
        assert_bytes_equal(REPAIR(resumed(resumed(sample(i), 3333, 401), 1111, 97)).result,
                           sample(i));
}

TEST(a_copy_that_started_again_loses_its_first_attempt)
{
    static const size_t sizes[] = {36, 200, 1025, 3001};

    for (size_t i = 0; i < FORMATS; i++)
        for (size_t j = 0; j < COUNT_OF(sizes); j++)
            assert_claims(REPAIR(resumed(sample(i), sizes[j], sizes[j])), repeat_removed(i),
                          sample(i));
}

TEST(a_restart_at_the_edge_of_a_sector_is_a_guess_unless_the_size_shows_it)
{
    /* The first two sectors, written over the next two of a longer list, give the same bytes. */
    assert_claims(REPAIR(resumed(sample(0), 1024, 1024)), "salvaged: file.repeated-bytes guessed",
                  sample(0));
    assert_claims(REPAIR(resumed(sample(2), 1024, 1024)), repeat_removed(2), sample(2));
}

TEST(a_repeat_under_converted_line_ends)
{
    for (size_t i = 0; i < FORMATS; i++)
        assert_bytes_equal(REPAIR(with_crlf(resumed(sample(i), 2222, 333))).result, sample(i));
}

TEST(a_repeat_goes_although_a_missing_sector_then_brings_the_end_forward)
{
    struct bytes file = JOIN(sample(WITH_CHECKSUM), zeros(1), ndb_leftovers(), ndb_leftovers(),
                             ndb_leftovers(), ndb_leftovers());
    struct repaired repaired =
        REPAIR(resumed(spliced(file, (size_t)6 * SECTOR, SECTOR, NOTHING), 1111, 450));

    assert_contains(repaired.claims, "file.repeated-bytes inferred");
    assert_int_equal(repaired.outcome.records_kept, 175);
}

TEST(records_that_are_merely_equal_stay)
{
    struct bytes rows = dr4_items(0, 40);
    struct bytes file = resumed(rows, 8 + 20 * DR4_ITEM, (size_t)5 * DR4_ITEM);
    size_t length_at = 8 + 20 * DR4_ITEM + 4;

    assert_repair(REPAIR(flipped(file, length_at, 4)),
                  formatted("repaired: dr4.size-mismatch inferred %zu-1+02", length_at), file);
}

static struct bytes with_misplaced_sector(struct bytes file)
{
    return overwritten(file, (size_t)2 * SECTOR, slice(file, (size_t)6 * SECTOR, SECTOR));
}

TEST(a_sector_in_the_wrong_place_adds_no_entries)
{
    /* Bytes 1024 to 1535 held parts of entries 44 to 66, and of rows 32 to 49. */
    assert_bytes_equal(REPAIR(with_misplaced_sector(cdb_items(0, 200))).result,
                       JOIN(cdb_items(0, 44), after(cdb_items(67, 133), 12)));
    assert_bytes_equal(REPAIR(with_misplaced_sector(dr4_items(0, 200))).result,
                       JOIN(cut_by(dr4_items(0, 32), 4), after(dr4_items(50, 150), 8)));
}

TEST(a_block_over_the_end_adds_no_entries_although_a_slip_has_moved_it)
{
    struct bytes file = cdb_items(0, 210);
    size_t at = (size_t)7 * SECTOR;
    struct bytes damaged = overwritten(file, at, slice(file, (size_t)2 * SECTOR, file.size - at));

    /* The noise is in entry 10, and the block starts in entry 155. */
    assert_bytes_equal(
        REPAIR(spliced(damaged, 12 + 10 * CDB_ITEM + 3, 0, repeated(BYTES("\xee"), 100))).result,
        JOIN(cdb_items(0, 10), after(cdb_items(11, 144), 12)));
}

TEST(a_sector_in_the_wrong_place_of_a_table_leaves_nulls)
{
    /* It starts in the padding of slot 118, and ends in that of slot 138. */
    struct bytes table = cy_table(200, 200);
    struct repaired repaired =
        REPAIR(overwritten(table, (size_t)6 * SECTOR, slice(table, (size_t)2 * SECTOR, SECTOR)));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(cy_nulled(repaired.result, 118, 1), cy_nulled(table, 118, 21));
    assert_contains(repaired.states, "-138");
}

static struct bytes swapped(struct bytes file, size_t one, size_t other, size_t size)
{
    return overwritten(overwritten(file, one, slice(file, other, size)), other,
                       slice(file, one, size));
}

TEST(records_on_the_edges_of_swapped_sectors_are_doubtful_even_if_they_parse)
{
    struct repaired repaired =
        REPAIR(swapped(sample(3), (size_t)2 * SECTOR, (size_t)6 * SECTOR, SECTOR));

    /* Only the ends of the two sectors show, at rows 48 and 113. Rows 32 and 97 are spliced too. */
    assert_string_equal(repaired.states,
                        "doubtful 16, doubtful 32, doubtful 48-49, doubtful 64, "
                        "doubtful 81, doubtful 97, doubtful 113-114, doubtful 129");
}

TEST(swapped_pages_are_doubted_a_page_from_their_seams)
{
    struct repaired repaired = REPAIR(swapped(dr4_items(0, 1000), 4096, (size_t)5 * 4096, 4096));

    /* The four seams are the pairs. */
    assert_string_equal(repaired.states,
                        "doubtful 131-132, doubtful 262-263, doubtful 395, doubtful 527, "
                        "doubtful 658-659, doubtful 790-791, doubtful 922");
}

TEST(a_break_in_the_order_does_not_hide_swapped_pages)
{
    struct pile file = {0};

    /* Entries of 32 bytes. One has 5 more, so only the starts of the two pages are out of step. */
    pile_put(&file, CDB_CURRENT);
    for (size_t i = 0; i < 600; i++) {
        int length = i < 300 ? 7 : 9;

        pile_put(&file, cdb_entry(formatted("%0*zu", length, i),
                                  formatted("%0*zu\n", 25 - length + 5 * (i == 200), i * 7919)));
    }
    /* Once sorted, the entries across the ends of the pages are 299 and 427. */
    assert_string_equal(REPAIR(swapped(pile_bytes(&file), 4096, (size_t)3 * 4096, 4096)).states,
                        "doubtful 127, doubtful 299, doubtful 427, doubtful 511");
}

TEST(two_lists_that_were_joined_become_one_in_order)
{
    struct bytes short_entry = cdb_entry("a", "b\n");

    assert_repair(REPAIR(JOIN(cdb_items(0, 3), cdb_items(3, 2))),
                  "repaired: cdb.second-header inferred 81-12", cdb_items(0, 5));
    assert_claims(REPAIR(JOIN(cdb_sample(), CDB_CURRENT, short_entry)),
                  "repaired: cdb.second-header inferred, cdb.out-of-order inferred",
                  spliced(cdb_sample(), 12, 0, short_entry));
}

TEST(another_table_behind_the_end_is_a_loss_and_not_junk)
{
    struct repaired repaired = REPAIR(JOIN(cy_table(40, 40), cy_table(30, 1000)));

    assert_bytes_equal(repaired.result, cy_table(40, 40));
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
    assert_int_equal(repaired.outcome.bytes_set_aside, cy_slot_at(30));
}

static void assert_old_rest_is_not_trusted(struct bytes newer, struct bytes older, size_t count)
{
    struct repaired repaired = REPAIR(overwritten(older, 0, newer));
    struct checked result = CHECK(repaired.result, .wants_records = true);
    struct checked written = CHECK(newer, .wants_records = true);

    assert_string_equal(broken_rule(&repaired), "");
    assert_true(result.record_count >= count);
    for (size_t i = 0; i < result.record_count; i++)
        if (i < count)
            assert_string_equal(result.records[i].text, written.records[i].text);
        else
            assert_int_equal(repaired.record_states[i], DBMEND_DOUBTFUL);
}

/* A CDB file has no end mark: one that lost some bytes of an entry looks the same. */
TEST(the_rest_of_a_longer_version_is_not_trusted)
{
    struct bytes rows = spliced(dr4_items(0, 20), 8, 0, DR4_ROW(4, BYTES("\2\1")));

    assert_old_rest_is_not_trusted(rows, dr4_items(0, 30), 21);
    assert_old_rest_is_not_trusted(ndb_items(5, 20), ndb_items(0, 30), 20);
}

TEST(a_short_last_block_is_found_behind_a_slip)
{
    struct bytes file = cdb_items(0, 198);
    struct bytes hit = overwritten(file, 4096, after(file, 1024));
    struct repaired repaired = REPAIR(spliced(hit, 2005, 0, repeated(BYTES("\xee"), 11)));

    /* Of the 177 entries in front of the block, the slip takes one. */
    assert_int_equal(repaired.outcome.records_kept, 176);
}

TEST(a_seam_just_behind_the_edge_of_a_page_counts_as_one_on_it)
{
    /* Entry 389 lies across the edge at 8192, and entry 585 starts 13 bytes behind the next. */
    struct bytes noise = repeated(BYTES("\xee"), 6);
    struct bytes file = overwritten(ndb_items(0, 1000), 16 + 389 * NDB_ITEM, noise);

    assert_string_equal(REPAIR(overwritten(file, 16 + 585 * NDB_ITEM, noise)).states,
                        "doubtful 194, doubtful 388-389, doubtful 583-584, doubtful 777");
}
