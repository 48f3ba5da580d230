#include "tests/unit/samples.h"

static struct bytes without_git(void)
{
    return spliced(cdb_sample(), 30, 13, NOTHING);
}

/* An entry for each word of `commands`, behind the current header. */
static struct bytes listing(const char *commands)
{
    struct pile file = {0};

    pile_put(&file, CDB_CURRENT);
    for (size_t length; *commands; commands += length + (commands[length] == ' ')) {
        length = strcspn(commands, " ");
        pile_put(&file, cdb_entry(formatted("%.*s", (int)length, commands), "pkg\n"));
    }
    return pile_bytes(&file);
}

TEST(etx)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 42, 0x83)),
                  "repaired: cdb.missing-etx inferred 42-1+03", cdb_sample());
    assert_repair(REPAIR(spliced(cdb_sample(), 42, 1, NOTHING)),
                  "repaired: cdb.missing-etx inferred 42+03", cdb_sample());
}

TEST(etx_missing_before_a_command_of_three_letters)
{
    assert_repair(REPAIR(spliced(listing("abc def"), 24, 1, NOTHING)),
                  "repaired: cdb.missing-etx inferred 25+03", listing("abc def"));
}

TEST(last_newline)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 41, 0x0B)),
                  "repaired: cdb.missing-newline inferred 41-1+0a", cdb_sample());
    assert_repair(REPAIR(spliced(cdb_sample(), 41, 1, NOTHING)),
                  "repaired: cdb.missing-newline inferred 41+0a", cdb_sample());
}

TEST(a_letter_in_place_of_the_last_newline_may_belong_to_the_name)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 41, 'J')),
                  "salvaged: cdb.missing-newline guessed 41-1+0a", cdb_sample());
}

TEST(newline_between_packages_is_a_guess)
{
    struct bytes longer = JOIN(cdb_sample(), cdb_entry("pmake", "bsd\nbmake\n"));

    assert_repair(REPAIR(with_byte(cdb_sample(), 56, 0x0B)),
                  "salvaged: cdb.control-byte guessed 56-1+0a", cdb_sample());
    assert_repair(REPAIR(with_byte(longer, 56, 0x15)), "salvaged: cdb.control-byte guessed 56-1+0a",
                  longer);
}

TEST(a_newline_that_is_missing_where_a_sector_starts_may_be_the_first_of_many_bytes)
{
    for (size_t at = 511; at < 514; at++) {
        struct bytes file = JOIN(CDB_CURRENT, cdb_entry("a", formatted("%0*d\n", (int)at - 18, 1)),
                                 after(cdb_sample(), 12));
        struct repaired repaired = REPAIR(spliced(file, at, 1, NOTHING));

        assert_bytes_equal(repaired.result, file);
        assert_string_equal(repaired.states, at == 512 ? "doubtful 0" : "mended 0");
    }
}

TEST(half_a_name_is_not_a_name)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 59, 0x15)),
                  "salvaged: cdb.control-byte guessed lossy 43-21", cut_to(cdb_sample(), 43));
    assert_repair(REPAIR(cut_to(cdb_sample(), 60)), "salvaged: cdb.truncated inferred lossy 43-17",
                  cut_to(cdb_sample(), 43));
    assert_repair(REPAIR(with_byte(cdb_sample(), 39, 0xFF)),
                  "salvaged: cdb.bad-utf8 guessed lossy 30-13", without_git());
}

TEST(a_file_that_lacks_only_its_ending_ends_early)
{
    struct repaired repaired = REPAIR(cut_by(cdb_sample(), 2));

    assert_repair(repaired, "repaired: cdb.truncated inferred 62+0a03", cdb_sample());
    assert_true(repaired.outcome.ends_early);
    assert_repair(REPAIR(cut_by(cdb_sample(), 1)), "repaired: cdb.missing-etx inferred 63+03",
                  cdb_sample());
}

TEST(command_length)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 30, 0x83)),
                  "repaired: cdb.size-mismatch inferred 30-1+03", cdb_sample());
    /* Three entries are too few to say that noise has not reached the letter next to it. */
    assert_repair(REPAIR(with_byte(cdb_sample(), 30, 0)),
                  "salvaged: cdb.size-mismatch guessed 30-1+03", cdb_sample());
}

TEST(list_size)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 36, 0x40)),
                  "repaired: cdb.size-mismatch inferred 36-1+00", cdb_sample());
    assert_repair(REPAIR(with_byte(cdb_sample(), 34, 0)),
                  "repaired: cdb.size-mismatch inferred 34-1+04", cdb_sample());
}

TEST(a_size_that_is_a_little_off_may_mean_lost_letters)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 34, 5)),
                  "salvaged: cdb.size-mismatch guessed 34-1+04", cdb_sample());
}

TEST(the_size_of_a_long_list)
{
    struct bytes file =
        JOIN(CDB_CURRENT, cdb_entry("a", formatted("%09000d\n", 1)), after(cdb_sample(), 12));

    assert_repair(REPAIR(with_byte(file, 17, 1)), "repaired: cdb.size-mismatch inferred 17-1+00",
                  file);
}

TEST(version)
{
    assert_repair(REPAIR(with_byte(cdb_sample(), 10, 1)),
                  "repaired: cdb.unknown-version inferred 10-1+00", cdb_sample());
    assert_repair(REPAIR(with_byte(cdb_sample(), 8, 9)),
                  "salvaged: cdb.unknown-version guessed 8-1+01", cdb_sample());
    assert_repair(REPAIR(with_byte(listing("bb a"), 8, 9)),
                  "salvaged: cdb.unknown-version guessed 8-1+00", with_byte(listing("bb a"), 8, 0));
}

TEST(a_lost_header_promises_an_order_only_if_the_entries_have_one)
{
    struct bytes unordered = after(listing("long-name a other"), 12);

    assert_claims(REPAIR(overwritten(cdb_sample(), 0, zeros(12))),
                  "salvaged: file.header-lost guessed", cdb_sample());
    assert_claims(REPAIR(unordered), "salvaged: file.header-lost guessed",
                  JOIN(CDB_SPECIFIED, unordered));
    assert_claims(REPAIR(overwritten(cdb_sample(), 0, zeros(20))),
                  "salvaged: file.header-lost guessed lossy",
                  spliced(cdb_sample(), 12, 18, NOTHING));
}

TEST(sorting_keeps_the_order_within_one_length)
{
    const char *sorted = "repaired: cdb.out-of-order inferred";

    assert_claims(REPAIR(listing("zz b ccc aa a mm")), sorted, listing("b a zz aa mm ccc"));
    assert_claims(REPAIR(listing("dddd ccc bb a")), sorted, listing("a bb ccc dddd"));
}

TEST(one_misplaced_entry_makes_small_edits)
{
    assert_repair(REPAIR(listing("aa bb cc dd e")),
                  "repaired: cdb.out-of-order inferred 12+016504000000706b670a03 60-11",
                  listing("e aa bb cc dd"));
    assert_repair(REPAIR(listing("ee a b c d")),
                  "repaired: cdb.out-of-order inferred 12-12 68+02656504000000706b670a03",
                  listing("a b c d ee"));
}

TEST(sorting_after_a_mend)
{
    assert_claims(REPAIR(with_byte(listing("bb a ccc"), 23, 0)),
                  "repaired: cdb.missing-etx inferred, cdb.out-of-order inferred",
                  listing("a bb ccc"));
}

TEST(zeros_may_have_been_entries_but_a_line_end_was_not)
{
    assert_repair(REPAIR(JOIN(cdb_sample(), zeros(40))),
                  "salvaged: cdb.trailing-bytes guessed lossy 64-40", cdb_sample());
    assert_repair(REPAIR(JOIN(cdb_sample(), BYTES("\r\n"))),
                  "repaired: cdb.trailing-bytes inferred 64-2", cdb_sample());
}

TEST(the_outcome_counts_what_was_kept_doubted_and_lost)
{
    struct repaired repaired = REPAIR(with_byte(with_byte(cdb_sample(), 39, 0xFF), 29, 0));

    assert_repair(repaired,
                  "salvaged: cdb.missing-etx inferred 29-1+03, cdb.bad-utf8 guessed lossy 30-13",
                  without_git());
    assert_int_equal(repaired.outcome.records_kept, 2);
    assert_int_equal(repaired.outcome.records_mended, 0);
    assert_int_equal(repaired.outcome.records_doubtful, 2);
    assert_int_equal(repaired.outcome.records_lost, 1);
    assert_int_equal(repaired.outcome.bytes_set_aside, 13);
    assert_false(repaired.outcome.ends_early);
    assert_contains(repaired.messages, "set aside 13 bytes behind record 0");
}

TEST(strict_sets_the_later_duplicate_aside)
{
    assert_plan(REPAIR(listing("a b a")), "unchanged");
    assert_repair(REPAIR(listing("a b a"), .strict = true),
                  "salvaged: cdb.duplicate-command inferred lossy 34-11", listing("a b"));
}

TEST(either_half_may_show_that_a_newline_was_hit)
{
    struct bytes longer = JOIN(cdb_sample(), cdb_entry("gmake", "make\n"));

    assert_repair(REPAIR(with_byte(longer, 56, 0x15)), "salvaged: cdb.control-byte guessed 56-1+0a",
                  longer);
}

TEST(the_tail_of_a_damaged_command_is_no_command)
{
    assert_bytes_equal(
        REPAIR(overwritten(listing("first second thirdly"), 27, BYTES("\xff\xff\xff\4"))).result,
        listing("first thirdly"));
}

TEST(an_entry_out_of_order_behind_damage_comes_back)
{
    assert_bytes_equal(REPAIR(with_byte(listing("first second a"), 30, 0xFF)).result,
                       listing("a first"));
}

TEST(a_large_file_without_its_header)
{
    struct bytes file = JOIN(CDB_CURRENT, repeated(cdb_entry("a", formatted("%03000d\n", 1)), 100));

    assert_claims(REPAIR(after(file, 12)), "salvaged: file.header-lost guessed", file);
}

TEST(halves_of_a_very_long_name_are_not_looked_up)
{
    struct bytes file =
        JOIN(CDB_CURRENT, cdb_entry("a", formatted("%0600d\n", 1)), after(cdb_sample(), 12));

    assert_bytes_equal(REPAIR(with_byte(file, 30, 0x15)).result, cdb_sample());
    assert_bytes_equal(REPAIR(with_byte(file, 600, 0x15)).result, cdb_sample());
}

TEST(a_last_newline_at_each_place_around_1024_bytes)
{
    for (int length = 1010; length < 1026; length++) {
        struct bytes file = JOIN(CDB_CURRENT, cdb_entry("a", formatted("%0*d\n", length, 1)),
                                 after(cdb_sample(), 12));

        assert_bytes_equal(REPAIR(with_byte(file, 18 + (size_t)length, 0x0B)).result, file);
    }
}
