/* CYDB damage that only the slots' content, or the file's exact size, can settle. */
#include "tests/support/random.h"
#include "tests/unit/samples.h"

static struct bytes column(int type, const uint64_t *values, size_t count)
{
    struct cy_layout layout = {&type, 1, count, false, 0};
    uint32_t last = (uint32_t)count - 1;
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, last, last});

    for (size_t i = 0; i < count; i++)
        table = JOIN(table, BYTES("\1"), little(values[i], cy_type_size(type)));
    return table;
}

static void assert_type_comes_back(struct bytes table)
{
    assert_claims(REPAIR(with_byte(table, 80, 0xF0)), "salvaged: cydb.unknown-type guessed", table);
}

TEST(a_lost_type_is_told_by_the_values)
{
    assert_type_comes_back(column(CY_BOOL, LIST_OF(uint64_t, 1, 0, 1)));
    assert_type_comes_back(column(CY_U8, LIST_OF(uint64_t, 1, 130, 140)));
    assert_type_comes_back(column(CY_S8, LIST_OF(uint64_t, 1, 0xFF, 0xFD)));
    assert_type_comes_back(column(CY_S32, LIST_OF(uint64_t, 20, 0xFFFFFFF0, 0)));
    assert_type_comes_back(column(CY_F32, LIST_OF(uint64_t, 0x41480000, 0, 0xC0200000)));
    assert_type_comes_back(column(CY_U64, LIST_OF(uint64_t, 5, 1700000000, UINT64_C(1) << 63)));
    assert_type_comes_back(column(CY_F64, LIST_OF(uint64_t, UINT64_C(0x4029000000000000))));
}

TEST(a_longer_bitmap_comes_back_from_the_record_size)
{
    struct cy_layout layout = {LIST_OF(int, CY_U16), 1, true, 2};
    struct bytes table =
        JOIN(cy_header(&layout, (struct cy_index){0, 0, 0, 0, 0}), BYTES("\1\0\0ab"), zeros(6));

    assert_repair(REPAIR(with_byte(table, 43, 0x80)), "repaired: cydb.bitmap-size inferred 43-1+00",
                  table);
}

TEST(a_table_that_ends_with_its_header_is_cut)
{
    assert_plan(REPAIR(cut_to(cy_sample(), CY_HEADER)), "failed");
    assert_claims(REPAIR(cut_to(cy_table(8, 0), CY_HEADER)), "repaired: cydb.truncated inferred",
                  cy_table(8, 0));
}

TEST(a_value_that_reads_as_crlf_stays_in_a_table_of_the_right_size)
{
    struct bytes table = column(CY_U16, LIST_OF(uint64_t, 7, 0x0A0D, 9, 11));
    struct repaired repaired = REPAIR(overwritten(table, 48, repeated(BYTES("\xff"), 24)));

    assert_bytes_equal(after(repaired.result, 80), after(table, 80));
    repaired = REPAIR(overwritten(table, 0, zeros(91)), .reference = table);
    assert_bytes_equal(after(repaired.result, 80), after(table, 80));
}

TEST(padding_behind_noise_is_not_taken_for_inserted_bytes)
{
    struct bytes table = cy_table(8, 8);
    struct bytes noisy =
        overwritten(table, cy_slot_at(5), repeated(BYTES("\xee"), (size_t)2 * CY_SLOT));

    assert_bytes_equal(REPAIR(JOIN(noisy, zeros(512 - table.size))).result, cy_nulled(table, 5, 2));
}

TEST(a_reference_fits_a_table_whose_front_was_cut_away)
{
    struct bytes table = cy_sample();

    for (size_t gone = 9; gone < cy_slot_at(2); gone++) {
        size_t lost = gone > CY_HEADER ? (gone - CY_HEADER + CY_SLOT - 1) / CY_SLOT : 0;
        size_t wholly_gone = gone > CY_HEADER ? (gone - CY_HEADER) / CY_SLOT : 0;
        struct repaired repaired = REPAIR(after(table, gone), .reference = cy_table(3, 2));

        assert_string_equal(broken_rule(&repaired), "");
        assert_int_equal(repaired.outcome.records_kept, 5 - lost);
        /* What is left of a slot shows that it was there. */
        assert_bytes_equal(after(repaired.result, CY_HEADER),
                           after(cy_nulled(table, 0, lost), cy_slot_at(wholly_gone)));
    }
}

TEST(a_reference_fits_a_rest_that_is_shorter_than_a_header)
{
    struct bytes slots = after(cy_table(3, 3), CY_HEADER);

    assert_bytes_equal(after(REPAIR(slots, .reference = cy_sample()).result, CY_HEADER), slots);
}

TEST(records_in_the_place_of_a_header_are_kept_behind_a_gap)
{
    /* The header's size is that of 13 slots. */
    struct bytes table = column(CY_U16, LIST_OF(uint64_t, 1));
    struct bytes wide = with_u32(table, 44, 7);
    struct bytes slots = JOIN(zeros(7), repeated(BYTES("\1ab\0\0\0\0"), 20));

    assert_bytes_equal(after(REPAIR(slots, .reference = wide).result, 91), slots);
}

TEST(padding_is_padding_behind_a_small_table_too)
{
    for (size_t capacity = 11; capacity < 16; capacity++) {
        struct bytes table = cy_table(capacity, 7);

        assert_claims(REPAIR(JOIN(table, zeros(512 - table.size))),
                      "repaired: cydb.trailing-bytes inferred", table);
    }
}

TEST(noise_in_the_first_slots_does_not_count_against_a_reference)
{
    struct bytes table = cy_table(8, 8);
    struct repaired repaired = REPAIR(overwritten(table, 0, repeated(BYTES("\xee"), cy_slot_at(5))),
                                      .reference = cy_sample());

    assert_bytes_equal(after(repaired.result, CY_HEADER), after(cy_nulled(table, 0, 5), CY_HEADER));
}

TEST(the_intact_byte_of_a_type_outweighs_the_values)
{
    struct bytes table = column(CY_F64, LIST_OF(uint64_t, 1, 2));

    assert_bytes_equal(REPAIR(with_byte(table, 81, 0xF0)).result, table);
    table = column(CY_UNSPECIFIED, LIST_OF(uint64_t, 0));
    assert_bytes_equal(REPAIR(with_byte(table, 81, 0xF0)).result, table);
    assert_bytes_equal(REPAIR(with_byte(table, 80, 0xF0)).result, table);
    assert_type_comes_back(column(CY_VOID, LIST_OF(uint64_t, 0)));
}

TEST(descriptors_are_not_read_as_slots)
{
    struct bytes table = cy_sample();

    for (size_t size = 80; size < CY_HEADER; size++)
        assert_plan(REPAIR(cut_to(table, size)), "failed");
    assert_bytes_equal(REPAIR(with_byte(with_byte(with_byte(table, 82, 9), 88, 77), 106, 1)).result,
                       table);
}

/* With eight fields of one byte and no nulls, a slot is well-formed at nearly any shift. */
static struct bytes dense_table(void)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8, CY_U8, CY_U8, CY_U8, CY_U8, CY_U8, CY_U8, CY_U8),
                               60, false, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, 59, 59});

    for (size_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, BYTES("\xff"), little(i, 1), BYTES("\0\0\0\0\0\0\0"));
    return table;
}

TEST(slips_that_leave_slots_well_formed_are_found_by_their_columns)
{
    struct bytes table = dense_table();
    size_t slot = 9;
    size_t start = table.size - 60 * slot;
    struct bytes slipped = spliced(spliced(table, start + 40 * slot + 3, 0, zeros(2)),
                                   start + 20 * slot + 3, 3, NOTHING);
    struct repaired repaired = REPAIR(slipped);

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(
        overwritten(repaired.result, start + 20 * slot, slice(table, start + 20 * slot, slot)),
        table);
}

TEST(a_name_that_takes_in_the_next_descriptor_is_cut_back)
{
    struct bytes table = dense_table();

    assert_repair(REPAIR(with_byte(table, 88, 13)), "repaired: cydb.header-size inferred 88-1+02",
                  table);
}

TEST(padded_slots_that_claim_to_be_packed_keep_their_size)
{
    struct bytes table = cy_wrapped();

    assert_repair(REPAIR(with_byte(table, 44, 8)), "repaired: cydb.spare-bit inferred 44-1+19",
                  table);
}

TEST(a_slot_is_not_realigned_to_before_the_file)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8), 2, false, 0};
    struct bytes header = with_u32(cy_header(&layout, (struct cy_index){0, 0, 0, 0, 0}), 44, 1100);
    struct repaired repaired = REPAIR(JOIN(header, BYTES("noise"), zeros(1382)));

    assert_int_equal(repaired.status, DBMEND_OK);
    assert_string_equal(broken_rule(&repaired), "");
}

TEST(noise_in_a_slot_does_not_make_a_huge_capacity_credible)
{
    struct bytes table = cy_sample();
    struct bytes noisy = overwritten(table, cy_slot_at(2), repeated(BYTES("\xee"), CY_SLOT));

    assert_bytes_equal(REPAIR(with_byte(noisy, 19, 0x40)).result, cy_nulled(table, 2, 1));
}

TEST(one_crlf_in_a_table_that_is_too_short_is_undone_only_as_a_guess)
{
    struct bytes table = column(CY_U16, LIST_OF(uint64_t, 0x0A07, 0x0202, 0x0303, 0x0404, 0x0505));

    assert_contains(REPAIR(with_crlf(cut_by(table, 3))).claims, "file.line-ends guessed");
}

TEST(a_table_that_fills_a_sector_is_not_grown_to_a_damaged_capacity)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8), 1, false, 0};
    struct bytes header = with_u32(cy_header(&layout, (struct cy_index){0, 0, 0, 0, 0}), 44, 421);
    struct bytes table = JOIN(header, BYTES("\1a"), zeros(419));

    assert_int_equal(table.size, 512);
    assert_bytes_equal(REPAIR(with_byte(table, 17, 0x10)).result, table);
}

TEST(a_value_that_reads_as_crlf_stays_when_a_size_is_damaged)
{
    struct bytes table = column(CY_U16, LIST_OF(uint64_t, 7, 0x0A0D, 9, 11));

    assert_bytes_equal(REPAIR(with_byte(table, 45, 0x40)).result, table);
}

TEST(no_index_is_worth_giving_up_a_run_of_records)
{
    struct bytes table = cy_table(12, 9);
    struct repaired repaired =
        REPAIR(with_index(table, (struct cy_index){REAL_NONE, REAL_NONE, 0, 0, 0}));

    assert_bytes_equal(repaired.result, table);
}

/* The top byte of each value is 1, so the slots are well-formed from there too. */
static struct bytes column_with_two_lines(void)
{
    uint64_t values[60];

    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = UINT64_C(0x01A5B6C7D8E90000) + 777 * i;
    return column(CY_U64, values, COUNT_OF(values));
}

TEST(slots_that_read_well_in_two_lines_follow_the_one_that_fits_the_size)
{
    struct bytes table = column_with_two_lines();
    size_t slot = 9;
    size_t hit = table.size - 54 * slot;
    struct repaired repaired = REPAIR(spliced(table, hit + 3, 0, BYTES("\xaa\xbb\xcc\xdd")));

    assert_int_equal(repaired.result.size, table.size);
    assert_bytes_equal(after(repaired.result, hit + slot), after(table, hit + slot));
}

TEST(a_sibling_gives_back_a_field_that_a_wipe_has_made_void)
{
    struct bytes table = cy_table(20, 35);
    struct repaired repaired =
        REPAIR(overwritten(table, 64, zeros(20)), .reference = cy_table(3, 0));

    assert_bytes_equal(repaired.result, table);
}

TEST(a_record_that_spills_into_an_unused_slot_is_doubtful)
{
    struct cy_layout layout = {LIST_OF(int, CY_U64), 8, false, 0};
    struct bytes slot = JOIN(BYTES("\1"), little(UINT64_C(0x0501C3D4E5F61728), 8));
    struct bytes table =
        JOIN(cy_header(&layout, (struct cy_index){REAL_NONE, 51, 3, 51, 3}), zeros(3 * slot.size),
             spliced(slot, 4, 0, BYTES("\x99\x88")), zeros(4 * slot.size), BYTES("\r\n"));

    assert_string_equal(REPAIR(table).states, "doubtful 0");
}

TEST(a_min_index_that_is_one_too_high_is_no_torn_append_where_the_values_say_so)
{
    struct bytes table = cy_table(600, 1700);
    struct repaired repaired = REPAIR(flipped(table, 56, 1));

    assert_bytes_equal(repaired.result, table);
    assert_string_equal(repaired.states, "doubtful 0");
}

TEST(a_spare_bit_is_cleared_in_a_record_that_the_index_had_not_reached)
{
    struct bytes table = cy_table(30, 20);
    struct bytes behind = with_index(table, (struct cy_index){REAL_NONE, 0, 0, 9, 9});

    assert_bytes_equal(REPAIR(flipped(behind, cy_slot_at(15), 0x80)).result, table);
}

TEST(a_last_line_end_may_be_converted_or_appended)
{
    struct bytes table = column(CY_U16, LIST_OF(uint64_t, 7, 9, 0x0D0B));
    struct repaired repaired = REPAIR(JOIN(table, BYTES("\n")));

    /* The table whose last value is 0x0A0B gives the same bytes if its line ends are converted. */
    assert_int_equal(repaired.outcome.verdict, DBMEND_SALVAGED);
    assert_int_equal(repaired.record_states[2], DBMEND_DOUBTFUL);
}

/* The second field is a little below zero, so its high byte reads as a full bitmap. */
static struct bytes steady_table(size_t count, size_t unused)
{
    static const int types[] = {CY_U16, CY_S16, CY_U16, CY_U16, CY_U16, CY_U16, CY_U16, CY_U16};
    struct cy_layout layout = {types, COUNT_OF(types), count + unused, false, 0};
    uint32_t last = (uint32_t)count - 1;
    struct dice dice = {.state = 1};
    struct pile table = {0};

    pile_put(&table, cy_header(&layout, (struct cy_index){0, 0, 0, last, last}));
    for (size_t i = 0; i < count; i++) {
        pile_put(&table, JOIN(BYTES("\xff"), little(i, 2), little(0xFFE0 + below(&dice, 9), 2)));
        for (size_t field = 2; field < COUNT_OF(types); field++)
            pile_put(&table, little(0x1111 * field + below(&dice, 20), 2));
    }
    pile_put(&table, zeros(unused * cy_slot_size(&layout)));
    return pile_bytes(&table);
}

TEST(a_slip_is_found_among_hundreds_of_slots_that_stay_well_formed)
{
    enum {
        SLOTS = 2000,
        SLOT = 17
    };
    static const size_t positions[] = {12, 100, 1400, 1900};
    struct bytes table = steady_table(SLOTS, 0);

    for (size_t i = 0; i < 2 * COUNT_OF(positions); i++) {
        size_t start = table.size - (SLOTS - positions[i / 2]) * SLOT;
        size_t cut = i % 2 * SLOT;
        struct bytes result = REPAIR(cut_by(spliced(table, start + 8, 4, NOTHING), cut)).result;

        assert_bytes_equal(cut_by(overwritten(result, start, slice(table, start, SLOT)), cut),
                           cut_by(table, cut));
    }
}

TEST(a_slip_among_the_newest_records_is_found_although_only_unused_slots_follow)
{
    enum {
        SLOT = 17
    };
    struct bytes table = steady_table(1000, 1000);
    size_t start = table.size - (size_t)1012 * SLOT;
    struct bytes result = REPAIR(spliced(table, start + 8, 4, NOTHING)).result;

    assert_bytes_equal(overwritten(result, start, slice(table, start, SLOT)), table);
}

TEST(empty_slots_that_came_in_push_no_record_out)
{
    struct bytes table = cy_table(40, 40);

    assert_claims(REPAIR(spliced(table, cy_slot_at(11), 0, zeros((size_t)20 * CY_SLOT))),
                  "repaired: cydb.trailing-bytes inferred", table);
}

TEST(a_line_end_behind_the_table_is_not_taken_for_a_slip_in_it)
{
    /* Behind two more bytes, the last slot is well-formed too. */
    struct bytes table =
        column(CY_U64, LIST_OF(uint64_t, 0x9A3C5E71D2B4, 0x17E2C4, 0x5D8B33F1A6, 0x4D41E73E01F7));

    assert_repair(REPAIR(JOIN(table, BYTES("\r\n"))), "salvaged: cydb.trailing-bytes guessed 127-2",
                  table);
}

TEST(zeros_that_came_into_a_slot_cost_only_that_record)
{
    static const size_t counts[] = {3 * (size_t)CY_SLOT, 112, 512};
    struct bytes table = cy_table(40, 55);

    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        struct bytes result =
            REPAIR(spliced(table, cy_slot_at(11) + 2, 0, zeros(counts[i]))).result;

        assert_bytes_equal(cy_nulled(result, 11, 1), cy_nulled(table, 11, 1));
    }
}

TEST(whole_slots_that_may_have_gone_with_a_part_of_the_header_leave_no_record_trusted)
{
    struct bytes table = cy_table(12, 12);
    struct repaired repaired =
        REPAIR(spliced(table, CY_HEADER - 20, (size_t)2 * CY_SLOT, NOTHING), .reference = table);

    assert_in_range(repaired.outcome.records_kept, 9, 10);
    assert_int_equal(repaired.outcome.records_doubtful, repaired.outcome.records_kept);
}

TEST(a_last_record_of_nulls_is_no_sign_of_a_longer_slip_where_the_writer_skips_often)
{
    struct cy_layout layout = {LIST_OF(int, CY_S32), 120, true, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){REAL_NONE, 0, 0, 119, 119});
    size_t hit = table.size + (size_t)51 * 9;

    for (size_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, i % 8 == 7
                                ? zeros(9)
                                : JOIN(BYTES("\1"), little(0x12345600 + i * i * i % 127 % 5, 8)));
    assert_bytes_equal(REPAIR(JOIN(spliced(table, hit + 1, 2, NOTHING), zeros(300))).result,
                       overwritten(table, hit, zeros(9)));
}

/* Records in the slots from 11 to 16 of 18. */
static struct bytes ring_in_the_middle(void)
{
    struct bytes table = with_index(cy_table(18, 0), (struct cy_index){REAL_NONE, 1, 11, 6, 16});

    for (size_t position = 11; position <= 16; position++)
        table = overwritten(table, cy_slot_at(position), cy_record(position));
    return table;
}

TEST(empty_slots_that_came_in_are_told_from_a_longer_run_of_unused_ones)
{
    struct bytes table = ring_in_the_middle();
    struct repaired repaired =
        REPAIR(spliced(table, cy_slot_at(12), 0, zeros((size_t)3 * CY_SLOT)));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(repaired.result, table);
}

TEST(noise_in_the_last_records_is_no_cut_because_padding_follows)
{
    struct cy_layout layout = {LIST_OF(int, CY_U64, CY_U64), 24, false, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, 8, 8});
    size_t hit = table.size + (size_t)7 * 17 - 4;
    struct dice dice = {.state = 1};

    for (size_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, i < 9 ? JOIN(BYTES("\3"), roll_bytes(&dice, 16)) : zeros(17));
    table = overwritten(table, hit, roll_bytes(&dice, 38));
    assert_string_equal(REPAIR(JOIN(table, zeros(1024 - table.size))).states,
                        "doubtful 6, lost 7-8");
}
