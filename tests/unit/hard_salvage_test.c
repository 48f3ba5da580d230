/* Damage that makes a wrong reading look right, at the cost of a record that it spared. */
#include "tests/unit/samples.h"

static struct bytes dr4_of(struct bytes rows, unsigned sizer)
{
    return JOIN(dr4_head(DR4_NEWEST, sizer), rows, DR4_END);
}

TEST(a_row_that_claims_to_end_in_the_terminator_does_not_hide_the_last)
{
    struct bytes first = DR4_ROW(2, BYTES("\4ab"));
    struct bytes hit = DR4_ROW(2, BYTES("\3*"), BYTES("\12abcdefgh"), BYTES("\2\1"));
    struct bytes last = DR4_ROW(2, BYTES("\3k"));

    for (size_t dropped = last.size + 1; dropped <= last.size + 3; dropped++)
        assert_claims(REPAIR(dr4_of(JOIN(first, cut_by(hit, dropped), last), 16)),
                      "salvaged: dr4.unknown-mark guessed lossy", dr4_of(JOIN(first, last), 16));
}

TEST(a_wider_mark_is_not_mended_by_a_size_that_takes_in_the_next_row)
{
    struct bytes first = DR4_ROW(4, BYTES("\4ab"));
    struct bytes hit = DR4_ROW(4, BYTES("\3*"), BYTES("\2\1"));
    struct bytes last = DR4_ROW(4, BYTES("\5abcd"));

    assert_claims(REPAIR(dr4_of(JOIN(first, with_byte(hit, hit.size - 3, 6), last), 32)),
                  "salvaged: dr4.unknown-mark guessed", dr4_of(JOIN(first, hit, last), 32));
}

TEST(zeros_that_an_element_leaves_are_no_end_tag)
{
    struct bytes first = ndb_entry(NDB_BYTE, "First", BYTES("a"));
    struct bytes hit = ndb_array("Hit", 1, ndb_element(NDB_QWORD, little(UINT64_C(7) << 56, 8)));
    struct bytes last = ndb_entry(NDB_UTF8, "Last", with_nul("spared"));
    struct bytes file = ndb_file(JOIN(first, hit, last));
    struct repaired repaired = REPAIR(spliced(file, 16 + first.size + 13, 3, NOTHING));

    assert_bytes_equal(repaired.result, ndb_file(JOIN(first, last)));
}

TEST(leftovers_stay_leftovers_behind_a_header_of_noise)
{
    struct bytes file = JOIN(ndb_sample(), ndb_leftovers());

    assert_bytes_equal(REPAIR(overwritten(file, 8, BYTES("\x9c\x31\xe4\x60noiz"))).result, file);
}

TEST(two_bits_are_located_when_one_hides_most_entries)
{
    struct bytes file = ndb_sample();

    assert_repair(
        REPAIR(flipped(flipped(file, 8, 0x40), 24, 1)),
        "repaired: nabladb.value-size proven 24-1+00, nabladb.size-mismatch proven 8-1+5a", file);
}

TEST(rows_without_a_header_are_not_taken_for_a_table)
{
    struct bytes row = DR4_ROW(4, BYTES("\14\0\0\0\0\0\0H@"), BYTES("\5abcd"));
    struct bytes rows =
        JOIN(row, repeated(DR4_ROW(4, BYTES("\12abcdefgh"), BYTES("\14\0\0\0\0\0\0\10@")), 4));

    assert_bytes_equal(REPAIR(after(dr4_of(rows, 32), 10)).result,
                       dr4_of(after(rows, row.size), 32));
}

TEST(a_value_that_lost_bytes_does_not_swallow_the_last_row)
{
    struct bytes first = DR4_ROW(4, BYTES("\4ab"));
    struct bytes hit = DR4_ROW(4, JOIN(BYTES("\17<\0\0\0"), repeated(BYTES("v"), 60)));
    struct bytes last = DR4_ROW(4, BYTES("\17\3\0\0\0xyz"), BYTES("\3)"));

    /* With the whole of the last row inside it, the value would be well-formed. */
    for (size_t dropped = 2; dropped < 50; dropped += dropped + 1 == last.size ? 2 : 1)
        assert_bytes_equal(
            REPAIR(dr4_of(JOIN(first, spliced(hit, 20, dropped, NOTHING), last), 32)).result,
            dr4_of(JOIN(first, last), 32));
}

TEST(a_value_that_claims_part_of_the_next_document_does_not_hide_the_last_row)
{
    struct bytes hit = DR4_ROW(4, JOIN(BYTES("\17<\0\0\0"), repeated(BYTES("v"), 60)));
    struct bytes last = DR4_ROW(4, BYTES("\3)"));
    struct bytes next = dr4_of(repeated(last, 4), 32);

    assert_bytes_equal(
        REPAIR(JOIN(dr4_of(JOIN(spliced(hit, 20, 24, NOTHING), last), 32), next)).result,
        JOIN(dr4_of(last, 32), next));
}

/* "ls" with its first letter changed, or "s" behind one inserted byte: no order says which. */
TEST(what_may_be_the_tail_of_a_first_command_is_doubtful)
{
    struct bytes rest = JOIN(cdb_entry("s", "coreutils\n"), cdb_entry("git", "git\n"));
    struct repaired repaired = REPAIR(JOIN(CDB_CURRENT, BYTES("\2"), rest));

    assert_repair(repaired, "salvaged: cdb.control-byte guessed lossy 12-1",
                  JOIN(CDB_CURRENT, rest));
    assert_string_equal(repaired.states, "doubtful 0");
}

TEST(two_ones_ahead_of_wiped_bytes_are_no_entry)
{
    struct bytes last = ndb_entry(NDB_BYTE, "Last", BYTES("a"));
    struct bytes word = ndb_element(NDB_WORD, BYTES("\1\1"));
    struct bytes hit = ndb_array("Hit", 5, repeated(word, 5));
    struct bytes file =
        overwritten(ndb_file(JOIN(hit, last)), 16 + 13 + word.size, zeros(4 * word.size));

    assert_bytes_equal(REPAIR(file).result, ndb_file(JOIN(ndb_array("Hit", 1, word), last)));
}

TEST(a_run_that_loses_its_only_row_does_not_spoil_the_document_behind_it)
{
    struct bytes document = dr4_of(DR4_ROW(1, BYTES("\3k")), 8);
    struct bytes run =
        JOIN(BYTES("S`y"), DR4_ROW(4, BYTES("\1"), BYTES("\xf2"), BYTES("\3"), BYTES("\xf3")));
    struct repaired repaired = REPAIR(JOIN(run, document));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(after(repaired.result, repaired.result.size - document.size), document);
    assert_int_equal(repaired.outcome.records_kept, 1);
}

TEST(resealing_does_not_hide_the_entries_behind_wiped_bytes)
{
    assert_bytes_equal(REPAIR(overwritten(ndb_sample(), 34, zeros(22)), .reseal = true).result,
                       ndb_sample_without(34, 56));
}

TEST(zeros_that_an_insertion_pushed_out_of_a_value_are_no_end_tag)
{
    struct bytes first = ndb_entry(NDB_UTF8, "First", with_nul("text"));
    struct bytes hit = ndb_entry(NDB_UUID, "Hit", zeros(16));
    struct bytes rest = repeated(ndb_entry(NDB_DWORD, "Spared", BYTES("abcd")), 5);
    struct bytes file = ndb_file(JOIN(first, hit, rest));
    struct repaired repaired =
        REPAIR(with_byte(spliced(file, 16 + first.size + 13, 0, BYTES("twelve bytes")), 16, 0x55));

    assert_bytes_equal(after(repaired.result, repaired.result.size - 9 - rest.size),
                       JOIN(rest, zeros(9)));
}

TEST(looking_ahead_from_an_early_tag_gives_the_same_through_a_pipe)
{
    struct bytes entries = repeated(ndb_entry(NDB_DWORD, "Entry", BYTES("abcd")), 4000);
    struct bytes file = with_u32(JOIN(ndb_file(entries), ndb_leftovers()), 8, 0x70000000);
    const char *findings = formatted("nabladb.early-end-tag %zu+9", 16 + entries.size);

    file = with_u32(file, 12, 0);
    assert_string_equal(CHECK(file).findings, findings);
    assert_string_equal(CHECK(file, .delivery = FROM_PIPE, .window = 8).findings, findings);
    assert_bytes_equal(REPAIR(file).result, JOIN(ndb_file(entries), ndb_leftovers()));
}

TEST(noise_that_happens_to_span_the_next_command_does_not_cost_it)
{
    struct bytes entries = JOIN(cdb_entry("ptb", "tools\n"), cdb_entry("git", "git\n"));

    assert_bytes_equal(REPAIR(JOIN(CDB_CURRENT, BYTES("\7\17\x95\x9c"), entries)).result,
                       JOIN(CDB_CURRENT, entries));
}

TEST(noise_that_is_no_text_is_not_the_start_of_a_command)
{
    struct bytes entries = JOIN(cdb_entry("ptb", "tools\n"), cdb_entry("git", "git\n"));

    assert_bytes_equal(REPAIR(JOIN(CDB_CURRENT, BYTES("\6\xba\x8d"), entries)).result,
                       JOIN(CDB_CURRENT, entries));
}

TEST(the_size_of_either_half_of_a_pair_is_mended)
{
    struct bytes file =
        dr4_of(DR4_ROW(4, BYTES("\20\17\2\0\0\0ab\17\3\0\0\0xyz"), BYTES("\3k")), 32);

    assert_repair(REPAIR(with_byte(file, 28, 0x40)), "repaired: dr4.field-overrun inferred 28-1+00",
                  file);
    assert_repair(REPAIR(with_byte(file, 35, 0x40)), "repaired: dr4.field-overrun inferred 35-1+00",
                  file);
}

TEST(a_wrong_version_is_seen_behind_rows_that_fit_both)
{
    struct bytes rows =
        JOIN(repeated(DR4_ROW(1, BYTES("\2\1")), 4), dr4_old_row(1, 7), dr4_old_row(1, 8));
    struct bytes file = JOIN(dr4_head(DR4_OLDEST, 8), rows, DR4_END);

    assert_bytes_equal(REPAIR(with_byte(file, 3, 1)).result, file);
}

TEST(a_bit_in_the_size_and_one_in_the_end_tag_leave_no_leftovers)
{
    assert_bytes_equal(REPAIR(flipped(flipped(ndb_sample(), 8, 2), 105, 1)).result, ndb_sample());
}

TEST(a_chance_row_of_another_width_does_not_hide_the_first_real_one)
{
    struct bytes rows =
        JOIN(DR4_ROW(2, BYTES("\4%\0")), repeated(DR4_ROW(2, BYTES("\12abcdefgh")), 4));

    assert_bytes_equal(REPAIR(JOIN(BYTES("\x96\3\15\1\0"), rows, DR4_END)).result,
                       dr4_of(rows, 16));
}

TEST(a_file_of_its_declared_size_does_not_end_at_wiped_bytes)
{
    struct bytes first = ndb_entry(NDB_BYTE, "First", BYTES("a"));
    struct bytes last = ndb_entry(NDB_UTF8, "Last", with_nul("spared"));
    struct bytes file = ndb_file(JOIN(with_byte(first, 0, 0x55), first, zeros(12), last));

    assert_bytes_equal(REPAIR(with_byte(file, file.size - 1, 1)).result,
                       ndb_file(JOIN(first, last)));
}

TEST(an_empty_run_does_not_hide_that_a_document_begins)
{
    struct bytes file =
        JOIN(dr4_of(DR4_ROW(1, BYTES("\3k")), 8), BYTES("S^yS^y"), dr4_old_row(4, 7));

    assert_contains(CHECK(file, .wants_records = true).records[1].text,
                    "document={version='0.0.0'");
}

TEST(rows_on_both_sides_of_damage_outvote_a_wrong_version)
{
    struct bytes first = dr4_old_row(4, 7);
    struct bytes rest = JOIN(repeated(DR4_ROW(4, BYTES("\2\1")), 4), dr4_old_row(4, 9));
    struct bytes file = JOIN(dr4_head(DR4_MIDDLE, 32), first, BYTES("noise"), rest, DR4_END);

    assert_bytes_equal(REPAIR(file).result, JOIN(dr4_head(DR4_OLDEST, 32), first, rest, DR4_END));
}

TEST(an_early_end_tag_behind_a_mended_entry_is_a_guess)
{
    struct bytes entry = ndb_entry(NDB_NULL, "", NOTHING);
    struct bytes file =
        ndb_sealed(with_u32(JOIN(ndb_file(with_byte(entry, 1, 0)), entry, entry), 8, 26));

    assert_contains(REPAIR(file).claims, "nabladb.crc-mismatch guessed");
}

TEST(leftovers_stay_leftovers_behind_any_few_dropped_bytes)
{
    struct bytes file = JOIN(ndb_sample(), ndb_leftovers());

    for (size_t dropped = 3; dropped < 9; dropped++)
        assert_bytes_equal(REPAIR(spliced(file, 41, dropped, NOTHING)).result,
                           JOIN(ndb_sample_without(34, 56), ndb_leftovers()));
}

TEST(one_hit_row_does_not_outvote_the_first_on_how_sizes_count)
{
    struct bytes first = dr4_uncounted(DR4_ROW(1, BYTES("\3k")), 1);
    struct bytes hit = dr4_uncounted(DR4_ROW(1, BYTES("\16text\0")), 1);
    struct bytes file = dr4_of(JOIN(first, cut_by(hit, 3), zeros(30), first), 8);
    struct repaired repaired = REPAIR(file);

    assert_bytes_equal(slice(repaired.result, 8, first.size), first);
    assert_bytes_equal(after(repaired.result, repaired.result.size - first.size - 4),
                       JOIN(first, DR4_END));
    assert_string_equal(repaired.states, "doubtful 1-2");
}

TEST(a_sound_header_is_not_given_up_to_mend_an_entry_out_of_order)
{
    struct bytes list = spliced(cdb_items(0, 4), cdb_items(0, 3).size, 1, NOTHING);

    assert_bytes_equal(REPAIR(list).result, cdb_items(0, 3));
}

TEST(a_file_without_its_magic_may_have_had_its_line_ends_converted)
{
    struct bytes list = cdb_items(0, 20);

    assert_bytes_equal(REPAIR(with_crlf(overwritten(list, 0, zeros(8)))).result, list);
}

TEST(a_size_that_hides_every_entry_is_not_believed)
{
    struct bytes file = ndb_items(0, 20);
    struct repaired repaired = REPAIR(spliced(file, 9, 0, zeros(200)));

    assert_bytes_equal(repaired.result, file);
    assert_string_equal(repaired.states, "doubtful 0-19");
}

TEST(a_row_that_runs_over_the_next_header_does_not_hide_that_document)
{
    struct bytes first = DR4_ROW(1, BYTES("\4ab"));
    struct bytes hit = DR4_ROW(1, BYTES("\17\14\0\0\0twelve bytes"));
    struct bytes second = dr4_of(DR4_ROW(2, BYTES("\5abcd"), BYTES("\12abcdefgh")), 16);
    struct bytes file = JOIN(dr4_head(DR4_NEWEST, 8), first, first, cut_by(hit, 6), second);
    struct bytes result = REPAIR(file).result;

    assert_bytes_equal(after(result, result.size - second.size), second);
}

TEST(a_log_that_is_given_a_frame_keeps_its_values)
{
    struct bytes odd_bool = DR4_ROW(4, BYTES("\2\7"));
    struct bytes second = dr4_of(DR4_ROW(4, BYTES("\4ab")), 32);
    struct bytes file = JOIN(BYTES("S^y"), odd_bool, with_byte(second, second.size - 2, 9));

    assert_bytes_equal(REPAIR(file).result,
                       JOIN(dr4_head(DR4_OLDEST, 32), odd_bool, DR4_END, second));
}

TEST(noise_that_reads_as_a_rawb_does_not_swallow_the_rows_behind)
{
    struct bytes rows = dr4_items(0, 20);
    size_t end_of_noise = 8 + 5 * DR4_ITEM;
    /* Its size leads to the stop byte of the tenth row behind it. */
    struct bytes noise =
        JOIN(repeated(BYTES("\xaa"), 2 * DR4_ITEM - 5), BYTES("\17"), little(10 * DR4_ITEM - 1, 4));

    assert_bytes_equal(REPAIR(overwritten(rows, end_of_noise - noise.size, noise)).result,
                       JOIN(cut_by(dr4_items(0, 3), 4), after(dr4_items(5, 15), 8)));
}

TEST(the_checksum_mends_an_only_entry_that_is_broken)
{
    struct bytes file = ndb_items(0, 1);

    assert_claims(REPAIR(with_byte(file, 16 + 11, 0x8E)), "repaired: nabladb.crc-mismatch proven",
                  file);
}

static void assert_wrong_length_swallows_nothing(uint8_t first_letter)
{
    struct bytes blob = ndb_entry(NDB_MULTIBYTE, "blob", BYTES("abc"));
    struct bytes items = cut_by(after(ndb_items(0, 400), 16), 9);
    size_t item = items.size / 400;
    struct bytes file = ndb_file(JOIN(blob, items));

    /* The length now ends inside an entry, behind several that are hit. */
    file = with_u32(with_byte(file, 16 + 9, first_letter), 16 + 5, (uint32_t)(300 * item + 8));
    for (size_t hit = 50; hit < 300; hit += 50)
        file = overwritten(file, 16 + blob.size + hit * item, BYTES("\xee\xee\xee"));
    assert_int_equal(REPAIR(file).outcome.records_kept, 395);
}

TEST(a_wrong_length_does_not_carry_a_value_over_later_damage)
{
    assert_wrong_length_swallows_nothing('b');
    assert_wrong_length_swallows_nothing(0xFF);
}

TEST(the_last_three_letters_of_a_command_do_not_cost_the_entry_in_front)
{
    struct bytes first = JOIN(CDB_CURRENT, cdb_entry("dihu", "a\n"));
    struct bytes hit = cdb_entry("hucor", "hucor\nhucor-legacy\n");
    struct bytes last = cdb_entry("mifen", "mifen\n");

    assert_bytes_equal(REPAIR(JOIN(first, after(hit, 3), last)).result, JOIN(first, last));
}

TEST(a_letter_of_a_long_command_is_not_taken_for_a_length)
{
    /* The "-" is 45, and so many letters follow it. */
    struct bytes entry = cdb_entry(formatted("long-%045d", 7), "package\n");
    struct bytes file =
        JOIN(CDB_SPECIFIED, cdb_entry("ls", "core\n"), entry, cdb_entry("a", "b\n"));

    assert_bytes_equal(REPAIR(flipped(file, 21, 1)).result, file);
}

TEST(a_first_row_that_lost_bytes_does_not_decide_how_sizes_count)
{
    struct bytes rows[4];

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        rows[i] =
            dr4_uncounted(DR4_ROW(2, JOIN(BYTES("\5"), little(43693 + i, 4)), BYTES("\16ok\0")), 2);

    struct bytes spared = JOIN(rows[1], rows[2], rows[3]);

    /* What is left of it reads well with the next row's start, if its size counts itself. */
    assert_bytes_equal(REPAIR(dr4_of(JOIN(spliced(rows[0], 10, 7, NOTHING), spared), 16)).result,
                       dr4_of(spared, 16));
}

TEST(an_array_made_of_remains_does_not_swallow_the_next)
{
    struct bytes first = ndb_entry(NDB_BYTE, "First", BYTES("a"));
    struct bytes hit = ndb_array("arch6", 1, ndb_element(NDB_BOOL, zeros(1)));
    struct bytes last = ndb_array("http.rpc7", 1, ndb_element(NDB_UTF8, with_nul("rpcbuskey")));
    struct bytes file = ndb_file(JOIN(first, hit, last));

    assert_bytes_equal(REPAIR(spliced(file, 16 + first.size + 1, 15, NOTHING)).result,
                       ndb_file(JOIN(first, last)));
}

TEST(a_long_entry_that_is_lost_does_not_outweigh_a_conversion)
{
    const char *names[] = {"\xc3\xbc-log", "a", "os\xc3\xbc"};
    const char *resaved[] = {"\xc3\x83\xc2\xbc-log", "a", "os\xc3\x83\xc2\xbc"};
    /* It has lost two bytes, and the conversion has added as many. */
    struct bytes lost = cdb_entry("long", formatted("%0252d\xc3\x83\xc2\xbc\n", 7));
    struct bytes file = JOIN(CDB_SPECIFIED, lost);
    struct bytes spared = CDB_SPECIFIED;

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct bytes entry = cdb_entry(names[i], "pkg\n");

        spared = JOIN(spared, entry);
        file = JOIN(file, spliced(entry, 1, strlen(names[i]), from_text(resaved[i])));
    }
    assert_bytes_equal(REPAIR(file).result, spared);
}

TEST(a_mark_is_mended_in_a_row_whose_offsets_are_shuffled)
{
    struct bytes row = DR4_ROW(2, BYTES("\2\0"), BYTES("\2\1"), BYTES("\10\17\0"));
    struct bytes shuffled = overwritten(row, 6, JOIN(slice(row, 8, 2), slice(row, 6, 2)));
    struct bytes file = JOIN(dr4_head(DR4_MIDDLE, 16), shuffled, row, row, DR4_END);

    assert_bytes_equal(REPAIR(with_byte(file, 8 + 10, 0x16)).result, file);
}

TEST(rows_stay_in_front_of_more_false_endings_than_the_search_may_try)
{
    struct bytes rows = JOIN(dr4_head(DR4_OLDEST, 8), dr4_old_row(1, 1), dr4_old_row(1, 2));
    struct bytes endings = repeated(JOIN(DR4_END, dr4_head(DR4_OLDEST, 32)), 40000);
    struct repaired repaired = REPAIR(JOIN(rows, cut_by(dr4_old_row(1, 3), 6), endings));

    assert_bytes_equal(cut_to(repaired.result, rows.size), rows);
    assert_string_equal(repaired.states, "doubtful 1");
    assert_int_equal(repaired.outcome.records_kept, 2);
}

TEST(a_long_row_gets_back_a_field_count_that_claims_more_than_its_size)
{
    struct bytes row = DR4_ROW(4, JOIN(BYTES("\16"), repeated(BYTES("x"), 2000), zeros(1)));
    struct bytes file = spliced(dr4_sample(), 34, 0, row);

    assert_claims(REPAIR(with_byte(file, 34 + 6, 0x10)), "repaired: dr4.size-mismatch inferred",
                  file);
}

TEST(one_long_row_shows_its_format_without_a_header)
{
    struct bytes long_row = DR4_ROW(4, JOIN(BYTES("\16"), repeated(BYTES("x"), 81), zeros(1)));
    struct bytes short_row = DR4_ROW(4, JOIN(BYTES("\16"), repeated(BYTES("x"), 80), zeros(1)));
    struct bytes noise = repeated(BYTES("\xee"), 8);

    assert_int_equal(long_row.size, 96);
    assert_bytes_equal(REPAIR(JOIN(noise, long_row, noise)).result,
                       JOIN(dr4_head(DR4_NEWEST, 32), long_row, DR4_END));
    assert_plan(REPAIR(JOIN(noise, short_row, noise)), "failed");
}

TEST(a_database_among_the_leftovers_is_lost_data)
{
    assert_claims(REPAIR(JOIN(ndb_sample(), zeros(5), ndb_sample()), .strict = true),
                  "salvaged: nabladb.leftover-bytes inferred lossy", ndb_sample());
}

TEST(an_array_keeps_the_elements_between_its_first_few_gaps)
{
    struct bytes word = ndb_element(NDB_WORD, BYTES("ab"));
    struct bytes broken = repeated(BYTES("\xee"), word.size);
    struct bytes last = ndb_entry(NDB_BYTE, "On", BYTES("\1"));
    struct bytes file = ndb_file(JOIN(ndb_array("Irqs", 15, repeated(word, 15)), last));
    struct repaired repaired = REPAIR(overwritten(file, 30, repeated(JOIN(word, word, broken), 5)));

    assert_bytes_equal(repaired.result,
                       ndb_file(JOIN(ndb_array("Irqs", 8, repeated(word, 8)), last)));
}

TEST(an_array_keeps_all_its_elements_where_bytes_came_in_between)
{
    struct bytes word = ndb_element(NDB_WORD, BYTES("ab"));
    struct bytes file = ndb_file(
        JOIN(ndb_array("Irqs", 3, repeated(word, 3)), ndb_entry(NDB_BYTE, "On", BYTES("\1"))));
    struct bytes damaged = spliced(file, 30 + word.size, 0, repeated(BYTES("\xee"), 5));

    /* Without its checksum, which would show the place. */
    assert_bytes_equal(REPAIR(with_u32(damaged, 12, 0)).result, file);
}
