#include "tests/unit/samples.h"

static struct repaired repair_with(size_t at, unsigned byte)
{
    return REPAIR(with_byte(dr4_sample(), at, byte));
}

static struct bytes without_second_row(void)
{
    return spliced(dr4_sample(), 34, 27, NOTHING);
}

static struct bytes old_rows(size_t unit, size_t count)
{
    return repeated(dr4_old_row(unit, 0x21222324), count);
}

static struct bytes old_document(unsigned sizer, size_t unit)
{
    return JOIN(dr4_head(DR4_OLDEST, sizer), old_rows(unit, 4), DR4_END);
}

TEST(a_missing_terminator_is_inferred_and_ends_early)
{
    for (size_t left = 0; left < 4; left++) {
        struct repaired repaired = REPAIR(cut_to(dr4_sample(), 88 + left));

        assert_claims(repaired, "repaired: dr4.bad-terminator inferred", dr4_sample());
        assert_true(repaired.outcome.ends_early);
    }
    assert_repair(repair_with(90, 1), "repaired: dr4.bad-terminator inferred 90-1+00",
                  dr4_sample());
    assert_repair(REPAIR(JOIN(cut_by(dr4_sample(), 4), old_document(8, 1))),
                  "repaired: dr4.bad-terminator inferred 88+00000000",
                  JOIN(dr4_sample(), old_document(8, 1)));
}

TEST(stop_byte)
{
    assert_repair(repair_with(60, 0x20), "repaired: dr4.missing-stop-byte inferred 60-1+00",
                  dr4_sample());
    assert_repair(REPAIR(spliced(dr4_sample(), 60, 1, NOTHING)),
                  "repaired: dr4.missing-stop-byte inferred 60+00", dr4_sample());
}

TEST(a_byte_dropped_from_the_last_value_looks_like_a_missing_stop_byte)
{
    struct bytes file = old_document(32, 4);

    assert_claims(REPAIR(spliced(file, 21, 1, NOTHING)), "salvaged: dr4.missing-stop-byte guessed",
                  with_u32(file, 21, 0x212223));
    /* A string that lost a letter would end in two zeros. */
    assert_repair(REPAIR(spliced(dr4_sample(), 33, 1, NOTHING)),
                  "repaired: dr4.missing-stop-byte inferred 33+00", dr4_sample());
}

TEST(size_and_length)
{
    assert_repair(repair_with(34, 0x9B), "repaired: dr4.size-mismatch inferred 34-1+1b",
                  dr4_sample());
    assert_repair(repair_with(37, 9), "repaired: dr4.size-mismatch inferred 37-1+00", dr4_sample());
    assert_repair(repair_with(38, 0), "repaired: dr4.size-mismatch inferred 38-1+03", dr4_sample());
    assert_repair(repair_with(38, 2), "repaired: dr4.size-mismatch inferred 38-1+03", dr4_sample());
}

TEST(a_size_of_zero_may_be_the_end_of_wiped_bytes)
{
    assert_repair(repair_with(34, 0), "salvaged: dr4.size-mismatch guessed 34-1+1b", dr4_sample());
}

TEST(a_size_that_is_a_little_off_before_a_string_may_mean_lost_letters)
{
    assert_repair(repair_with(8, 27), "salvaged: dr4.size-mismatch guessed 8-1+1a", dr4_sample());
}

TEST(offsets)
{
    struct bytes shuffled = with_byte(with_byte(dr4_sample(), 46, 5), 50, 2);

    assert_repair(repair_with(42, 1), "repaired: dr4.bad-offset inferred 42-1+00", dr4_sample());
    assert_repair(repair_with(46, 5), "repaired: dr4.bad-offset inferred 46-1+02", dr4_sample());
    assert_repair(REPAIR(with_byte(shuffled, 46, 9)), "repaired: dr4.bad-offset inferred 46-1+05",
                  shuffled);
}

TEST(the_offsets_give_the_size_of_a_field)
{
    assert_repair(repair_with(32, 'c'), "salvaged: dr4.field-overrun guessed 32-1+00",
                  dr4_sample());
    assert_repair(repair_with(79, 1), "repaired: dr4.field-overrun inferred 79-1+00", dr4_sample());
}

TEST(a_mark_is_a_guess_among_those_that_fit)
{
    assert_repair(repair_with(59, 0x41), "salvaged: dr4.unknown-mark guessed 59-1+01",
                  dr4_sample());
    assert_repair(repair_with(56, 0x44), "salvaged: dr4.unknown-mark guessed 56-1+04",
                  dr4_sample());
}

TEST(a_mend_in_front_of_a_guess_is_doubtful_too)
{
    assert_string_equal(repair_with(33, 0x20).states, "mended 0");
    assert_string_equal(REPAIR(with_byte(with_byte(dr4_sample(), 33, 0x20), 56, 0x44)).states,
                        "doubtful 0-1");
}

TEST(one_damaged_number_in_a_long_row)
{
    struct bytes blob = JOIN(BYTES("\17"), little(9000, 4), repeated(BYTES("x"), 9000));
    struct bytes file = spliced(dr4_sample(), 34, 0, DR4_ROW(4, blob, BYTES("\1")));

    for (size_t at = 34; at < 50; at++)
        assert_bytes_equal(REPAIR(flipped(file, at, 0x40)).result, file);
}

TEST(a_cut_row_is_set_aside)
{
    for (size_t size = 62; size < 87; size++) {
        struct bytes file = cut_to(dr4_sample(), size);
        struct repaired repaired = REPAIR(file);

        assert_bytes_equal(repaired.result, spliced(dr4_sample(), 61, 27, NOTHING));
        assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
        /* A row that lost its end in front of the terminator leaves four zeros too. */
        if (size == 65 || all_zero(after(file, size - 4)))
            continue;
        /* Less than its size and length does not show that a row began there. */
        assert_claims(
            repaired,
            formatted("salvaged: dr4.truncated %s lossy", size < 70 ? "guessed" : "inferred"),
            repaired.result);
        assert_true(repaired.outcome.ends_early);
    }
    /* Just its size is also a terminator with one changed byte. */
    assert_claims(REPAIR(cut_to(dr4_sample(), 65)), "salvaged: dr4.bad-terminator guessed",
                  spliced(dr4_sample(), 61, 27, NOTHING));
    assert_claims(REPAIR(cut_to(dr4_sample(), 87)),
                  "repaired: dr4.missing-stop-byte inferred, dr4.bad-terminator inferred",
                  dr4_sample());
}

TEST(rows_behind_zeros_come_back)
{
    assert_repair(REPAIR(overwritten(dr4_sample(), 34, zeros(27))),
                  "salvaged: dr4.data-after-terminator guessed lossy 34-27", without_second_row());
    assert_claims(REPAIR(spliced(dr4_sample(), 34, 27, zeros(512))),
                  "salvaged: dr4.data-after-terminator guessed lossy", without_second_row());
}

TEST(junk_behind_the_terminator_was_no_data)
{
    assert_repair(REPAIR(JOIN(dr4_sample(), BYTES("junk"))),
                  "repaired: dr4.data-after-terminator inferred 92-4", dr4_sample());
}

/* A row in front of the sample's second, which holds a document of four rows. */
static struct bytes with_holder(void)
{
    struct bytes guest = dr4_items(0, 4);

    return spliced(dr4_sample(), 34, 0,
                   DR4_ROW(4, JOIN(BYTES("\17"), little(guest.size, 4), guest)));
}

TEST(rows_inside_a_damaged_value_are_not_records)
{
    assert_bytes_equal(REPAIR(overwritten(with_holder(), 34, repeated(BYTES("\x55"), 12))).result,
                       dr4_sample());
}

/* A file that had them as its own rows, and five zeros over the next, gives the same bytes. */
TEST(rows_of_a_value_that_lost_its_start_are_doubtful)
{
    struct repaired repaired = REPAIR(overwritten(with_holder(), 34, repeated(BYTES("\x55"), 25)));

    assert_bytes_equal(repaired.result, spliced(dr4_sample(), 34, 0,
                                                slice(dr4_items(0, 4), 8, (size_t)4 * DR4_ITEM)));
    assert_string_equal(repaired.states, "doubtful 0-6");
}

TEST(the_rows_say_what_the_header_should)
{
    assert_repair(REPAIR(old_document(16, 4)), "repaired: dr4.wrong-dialect inferred 6-1+20",
                  old_document(32, 4));
    assert_repair(repair_with(3, 0), "repaired: dr4.wrong-dialect inferred 3-1+01", dr4_sample());
    assert_claims(REPAIR(after(old_document(16, 2), 8)), "salvaged: file.header-lost guessed",
                  old_document(16, 2));
}

TEST(a_header_that_is_lost_between_two_dialects)
{
    struct bytes file = JOIN(dr4_sample(), old_document(8, 1));

    assert_claims(REPAIR(overwritten(file, 92, zeros(8))),
                  "salvaged: dr4.data-after-terminator guessed lossy", file);
}

TEST(a_later_document_whose_header_is_cut)
{
    assert_repair(REPAIR(JOIN(dr4_sample(), cut_to(dr4_sample(), 5))),
                  "salvaged: file.header-cut inferred lossy 92-5", dr4_sample());
}

TEST(a_log_stays_a_log)
{
    assert_repair(REPAIR(with_byte(dr4_log(), 3, 0x52)),
                  "repaired: dr4.size-mismatch inferred 3-1+12", dr4_log());
    assert_repair(REPAIR(with_byte(dr4_log(), 40, '_')),
                  "repaired: file.bad-magic inferred 40-1+5e", dr4_log());
    assert_repair(REPAIR(cut_by(dr4_log(), 3)), "salvaged: dr4.truncated inferred lossy 42-15",
                  cut_to(dr4_log(), 42));
}

TEST(strict_clears_each_warning)
{
    assert_repair(REPAIR(with_byte(dr4_sample(), 7, 9), .strict = true),
                  "repaired: dr4.reserved-byte inferred 7-1+00", dr4_sample());
    assert_repair(REPAIR(with_byte(dr4_sample(), 55, 9), .strict = true),
                  "repaired: dr4.bool-above-one inferred 55-1+01", dr4_sample());
    assert_repair(REPAIR(JOIN(dr4_sample(), zeros(9)), .strict = true),
                  "repaired: dr4.extra-zeros inferred 92-9", dr4_sample());
    assert_repair(REPAIR(old_document(0, 1), .strict = true),
                  "repaired: dr4.unstated-dialect inferred 6-1+08", old_document(8, 1));
    assert_claims(REPAIR(dr4_log(), .strict = true),
                  "repaired: dr4.bare-magic inferred, dr4.repeated-magic inferred, "
                  "dr4.unterminated-log inferred",
                  JOIN(dr4_head(DR4_OLDEST, 32), dr4_old_row(4, 1), dr4_old_row(4, 2),
                       dr4_old_row(4, 3), DR4_END));
}

TEST(where_offsets_have_no_order_a_repeated_one_is_a_guess)
{
    struct bytes row = DR4_ROW(4, BYTES("\3a"), BYTES("\3b"), BYTES("\3c"), BYTES("\3d"));
    struct bytes shuffled = with_u32(with_u32(with_u32(row, 12, 6), 16, 2), 20, 4);
    struct bytes file = spliced(dr4_sample(), 34, 0, shuffled);

    assert_repair(REPAIR(with_byte(file, 54, 6)), "salvaged: dr4.bad-offset guessed 54-1+04", file);
}

TEST(a_lost_header_before_just_two_rows_of_another_dialect)
{
    struct bytes file = JOIN(dr4_sample(), dr4_head(DR4_OLDEST, 16), old_rows(2, 2), DR4_END);

    assert_bytes_equal(REPAIR(overwritten(file, 92, zeros(8))).result, file);
}

TEST(two_rows_are_enough_to_contradict_a_header)
{
    struct bytes file = JOIN(dr4_head(DR4_OLDEST, 32), old_rows(4, 2), DR4_END);

    assert_repair(REPAIR(with_byte(file, 6, 8)), "repaired: dr4.wrong-dialect inferred 6-1+20",
                  file);
}

TEST(each_byte_of_the_size_of_a_first_row_in_a_run)
{
    for (size_t at = 0; at < 4; at++) {
        assert_bytes_equal(REPAIR(flipped(dr4_log(), 3 + at, 0x12)).result, dr4_log());
        assert_bytes_equal(REPAIR(flipped(dr4_log(), 42 + at, 0x12)).result, dr4_log());
    }
}

TEST(a_run_whose_only_row_is_lost)
{
    struct bytes log = JOIN(dr4_log(), dr4_log());
    struct checked result = CHECK(REPAIR(overwritten(log, 42, repeated(BYTES("\x55"), 18))).result,
                                  .wants_records = true);
    struct checked spared = CHECK(spliced(log, 42, 18, NOTHING), .wants_records = true);

    assert_string_equal(records_text(&result), records_text(&spared));
}

TEST(noise_behind_a_terminator_that_ends_in_another_may_have_been_rows)
{
    assert_claims(REPAIR(JOIN(dr4_sample(), repeated(BYTES("\x55"), 30), DR4_END)),
                  "salvaged: dr4.data-after-terminator guessed lossy", dr4_sample());
}

TEST(the_last_row_of_a_document_comes_back_after_a_value_that_lost_bytes)
{
    struct bytes blob = JOIN(BYTES("\17"), little(60, 4), repeated(BYTES("x"), 60));
    struct bytes joined_file = JOIN(dr4_sample(), dr4_sample());
    struct bytes file = spliced(joined_file, 61, 0, DR4_ROW(4, blob));

    /* The next row has 27 bytes, so the value now claims to end in the terminator. */
    for (size_t dropped = 28; dropped < 32; dropped++)
        assert_bytes_equal(REPAIR(spliced(file, 80, dropped, NOTHING)).result, joined_file);
}

TEST(a_string_mark_with_no_room_for_a_nul)
{
    assert_bytes_equal(REPAIR(with_byte(dr4_sample(), 59, 14)).result, dr4_sample());
}

TEST(zeros_and_then_noise_up_to_the_end)
{
    struct bytes file =
        JOIN(cut_to(dr4_sample(), 61), zeros(300), BYTES("\x40\0\0\0\2\0\0\0\0\0\0\0"));

    assert_bytes_equal(REPAIR(file).result, spliced(dr4_sample(), 61, 27, NOTHING));
}

TEST(a_wiped_tail_does_not_make_another_dialect_cheaper)
{
    struct bytes file = dr4_items(0, 20);

    for (size_t kept = 1; kept < 4; kept++)
        for (size_t at = 8 + kept * DR4_ITEM + 1; at < 8 + (kept + 1) * DR4_ITEM; at++)
            assert_bytes_equal(
                cut_to(REPAIR(overwritten(file, at, zeros(file.size - at - 1))).result,
                       8 + kept * DR4_ITEM),
                cut_to(file, 8 + kept * DR4_ITEM));
}

TEST(the_size_of_a_row_in_front_of_a_magic_is_no_terminator)
{
    struct repaired repaired = REPAIR(spliced(dr4_log(), 25, 14, NOTHING));

    assert_bytes_equal(repaired.result, spliced(dr4_log(), 21, 18, NOTHING));
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
}

TEST(zeros_over_a_size_may_have_begun_in_the_row_before)
{
    struct repaired repaired = REPAIR(overwritten(old_document(16, 2), 29, zeros(4)));

    assert_contains(repaired.states, "doubtful 1");
}

TEST(one_mark_in_the_first_row_does_not_change_the_version)
{
    struct bytes rows = repeated(DR4_ROW(4, BYTES("\14abcdefgh")), 4);
    struct bytes file = JOIN(dr4_head(DR4_MIDDLE, 32), rows, DR4_END);
    struct repaired repaired = REPAIR(with_byte(file, 20, 13));

    assert_bytes_equal(repaired.result, file);
}

TEST(an_offset_that_seems_wrong_may_be_a_changed_mark)
{
    struct bytes row = DR4_ROW(4, BYTES("\1"), BYTES("\3"), BYTES("\2\1"));
    struct bytes file = spliced(old_document(32, 4), 26, 0, row);

    assert_string_equal(REPAIR(with_byte(file, 26 + 21, 2)).states, "doubtful 1");
}

TEST(a_size_that_ends_at_a_later_row_does_not_swallow_those_between)
{
    struct bytes row = DR4_ROW(4, BYTES("\17\3\0\0\0xyz"));
    struct bytes file = spliced(dr4_items(0, 8), 8, 0, row);

    assert_repair(REPAIR(with_byte(file, 8, (unsigned)row.size + 3 * DR4_ITEM)),
                  "repaired: dr4.size-mismatch inferred 8-1+15", file);
}

TEST(zeros_over_a_mark_may_have_taken_its_value)
{
    struct bytes file = old_document(32, 4);

    assert_string_equal(REPAIR(overwritten(file, 26 + 12, zeros(4))).states, "doubtful 1");
}

TEST(a_missing_sector_may_take_the_header_of_another_dialect)
{
    struct bytes first = JOIN(dr4_head(DR4_OLDEST, 16), old_rows(2, 41), dr4_old_row(2, 7));
    struct bytes rest = JOIN(dr4_head(DR4_OLDEST, 32), old_rows(4, 4), DR4_END);

    assert_bytes_equal(
        REPAIR(JOIN(cut_to(first, 506), BYTES("\x55\x55\x55\x55\x55\x55"), after(rest, 8))).result,
        JOIN(cut_to(first, 500), DR4_END, rest));
}

static struct bytes rows_of_si32(uint32_t first, uint32_t count)
{
    struct bytes file = dr4_head(DR4_OLDEST, 32);

    for (uint32_t i = 0; i < count; i++)
        file = JOIN(file, dr4_old_row(4, first + 3 * i));
    return JOIN(file, DR4_END);
}

TEST(an_unusual_zero_in_front_of_a_missing_terminator_may_have_moved_up)
{
    struct bytes large = rows_of_si32(0x41424344, 40);
    struct bytes small = rows_of_si32(0x424344, 40);

    /* The last byte of the value goes, with the stop byte and half the terminator. */
    assert_string_equal(REPAIR(spliced(large, large.size - 6, 4, NOTHING)).states, "doubtful 39");
    assert_claims(REPAIR(cut_by(large, 4)), "repaired: dr4.bad-terminator inferred", large);
    assert_claims(REPAIR(cut_by(small, 4)), "repaired: dr4.bad-terminator inferred", small);
}

TEST(a_converted_line_feed_in_the_last_row_is_likelier_than_an_extra_zero)
{
    struct bytes file =
        JOIN(dr4_head(DR4_OLDEST, 8), dr4_old_row(1, 3), dr4_old_row(1, '\n'), DR4_END);

    assert_bytes_equal(REPAIR(with_crlf(with_byte(file, 2, 'x'))).result, file);
}
