/* Tables whose values are so regular that equal bytes say little, and a leap says much. */
#include "tests/support/random.h"
#include "tests/unit/samples.h"

enum {
    HEADER = 91,
    SLOT = 5
};

/* A u32 that rises by `step` after each `run` records, from the oldest in slot `start`. */
static struct bytes steady_ring(uint32_t capacity, uint32_t start, uint32_t run, uint32_t step)
{
    struct cy_layout layout = {LIST_OF(int, CY_U32), capacity, false, 0};
    uint32_t oldest = capacity + start;
    struct pile table = {0};

    pile_put(&table, cy_header(&layout, (struct cy_index){start ? 2 * capacity : oldest, oldest,
                                                          start, oldest + capacity - 1,
                                                          (start + capacity - 1) % capacity}));
    for (uint32_t position = 0; position < capacity; position++) {
        uint32_t age = (position + capacity - start) % capacity;

        pile_put(&table, JOIN(BYTES("\1"), little(0x52434420 + age / run * step, 4)));
    }
    return pile_bytes(&table);
}

static struct bytes settings(void)
{
    return steady_ring(900, 0, 70, 0x10203);
}

static struct bytes with_repeat(struct bytes table, size_t at, size_t size)
{
    return spliced(table, at, 0, slice(table, at, size));
}

TEST(a_repeat_of_equal_records_is_told_by_the_size_of_the_file)
{
    assert_claims(REPAIR(with_repeat(settings(), HEADER + 145 * SLOT, 109)),
                  "repaired: file.repeated-bytes inferred", settings());
}

TEST(sectors_of_equal_records_are_found_in_the_wrong_place)
{
    struct bytes table = steady_ring(900, 0, 150, 0x10203);
    struct repaired repaired =
        REPAIR(overwritten(table, 3584, slice(table, 512, table.size - 3584)));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(repaired.result, overwritten(table, 3581, zeros(table.size - 3581)));
}

TEST(a_last_sector_of_equal_records_is_found_in_the_wrong_place)
{
    struct bytes table = steady_ring(830, 0, 150, 0x10203);
    struct repaired repaired = REPAIR(overwritten(table, 4096, slice(table, 2048, 145)));

    assert_claims(repaired, "salvaged: file.repeated-bytes guessed lossy",
                  overwritten(table, 4096, zeros(145)));
}

/* Full, with an index that was wiped. Only the first value is not 0, and it counts the slots. */
static struct bytes sparse_table(uint32_t capacity)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8, CY_U64, CY_U64, CY_U64), capacity, false, 0};
    struct pile table = {0};

    pile_put(&table, overwritten(cy_header(&layout, (struct cy_index){0}), 48,
                                 repeated(BYTES("\xff"), 24)));
    for (uint32_t position = 0; position < capacity; position++)
        pile_put(&table, JOIN(BYTES("\17"), little(position % 256, 1), zeros(24)));
    return pile_bytes(&table);
}

TEST(a_last_sector_that_is_nearly_all_zeros_has_a_twin_by_chance)
{
    uint32_t capacity = 257;

    /* The last sector starts at the last count, which the slot 13 sectors ahead has too. */
    while ((sparse_table(0).size + (size_t)capacity * 26 - 25) % 512 > 1)
        capacity++;

    struct bytes table = sparse_table(capacity);

    assert_bytes_equal(after(REPAIR(table).result, 72), after(table, 72));
}

static void assert_gap_is_filled(struct bytes table, size_t position, size_t count)
{
    size_t at = HEADER + position * SLOT;
    struct repaired repaired = REPAIR(spliced(table, at, count * SLOT, NOTHING));

    assert_string_equal(broken_rule(&repaired), "");
    assert_bytes_equal(repaired.result, overwritten(table, at, zeros(count * SLOT)));
}

TEST(a_leap_a_few_slots_ahead_of_the_oldest_record_is_not_the_start_of_the_ring)
{
    assert_gap_is_filled(steady_ring(900, 106, 1, 1), 100, 512);
}

TEST(a_counter_goes_back_by_just_one_ring_at_its_start)
{
    assert_gap_is_filled(steady_ring(900, 101, 1, 1), 100, 512);
}

/* 112 records in 150 slots of 9 bytes. */
static struct bytes filling_table(void)
{
    struct cy_layout layout = {LIST_OF(int, CY_U16), 150, true, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){REAL_NONE, 0, 0, 111, 111});

    for (size_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, i < 112 ? JOIN(BYTES("\1"), little(0x1010 + 7 * i, 8)) : zeros(9));
    return table;
}

TEST(noise_in_the_last_record_and_padding_are_no_new_capacity)
{
    struct bytes table = filling_table();
    size_t last = HEADER + 111 * 9;
    struct bytes noisy = overwritten(table, last, BYTES("\x77\xd2\xc4\x55\x93\xe8\x6b"));

    assert_bytes_equal(REPAIR(JOIN(noisy, zeros(95))).result, overwritten(table, last, zeros(9)));
}

TEST(a_last_record_between_a_slip_and_padding_comes_back)
{
    struct bytes table = filling_table();
    struct bytes damaged = spliced(table, HEADER + 110 * 9 + 4, 0, BYTES("\x77\xd2\xc4"));
    struct repaired repaired = REPAIR(JOIN(damaged, zeros(1536 - damaged.size)));

    assert_bytes_equal(repaired.result, table);
    assert_string_equal(repaired.states, "doubtful 110-111");
}

/* Eight fields leave the bitmap no spare bit, and a byte of each negative number reads as one. */
static struct bytes frosty_table(void)
{
    struct cy_layout layout = {
        LIST_OF(int, CY_S64, CY_U16, CY_U16, CY_S16, CY_U16, CY_U16, CY_U8, CY_S64), 40, false, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, 39, 39});

    for (uint64_t i = 0; i < layout.capacity; i++)
        table =
            JOIN(table, BYTES("\xff"), little(0 - (200 + i * i % 31), 8), little(0x67D0 + i % 7, 2),
                 little(0x1600 + 5 * i, 2), little(0xFE90 + i % 11, 2), little(0x4F42, 2),
                 little(0x5B60 + i % 5, 2), little(3, 1), little(0 - (600 + i * i % 23), 8));
    return table;
}

TEST(a_slip_in_the_first_slots_is_found_where_every_line_is_well_formed)
{
    struct bytes table = frosty_table();
    size_t first = table.size - (size_t)40 * 28;

    for (size_t at = first + 18; at < first + 50; at += 3) {
        struct bytes result = REPAIR(spliced(table, at, 0, BYTES("\x24\xd6"))).result;

        assert_bytes_equal(after(result, first + 56), after(table, first + 56));
    }
}

/* Three bytes, of which the second reads as a bitmap. The types are the same in either line. */
static struct bytes byte_table(void)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8, CY_U8, CY_U8), 60, false, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, 59, 59});

    for (uint64_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, BYTES("\7"), little(0x3C + i % 3, 1), BYTES("\7\xa9"));
    return table;
}

TEST(a_slip_among_single_bytes_is_found_by_their_usual_values)
{
    struct bytes table = byte_table();
    size_t at = table.size - (size_t)40 * 4;

    assert_bytes_equal(REPAIR(spliced(table, at, 0, BYTES("\x24\xd6"))).result, table);
}

TEST(a_first_slot_that_is_unlike_the_rest_casts_doubt_on_their_line)
{
    struct bytes table = byte_table();
    size_t first = table.size - (size_t)60 * 4;

    assert_string_equal(REPAIR(spliced(table, first + 3, 2, NOTHING)).states, "doubtful 0-59");
    assert_string_equal(REPAIR(cut_by(table, 2)).states, "doubtful 58-59");
}

TEST(a_block_in_line_that_runs_past_the_newest_record_is_set_aside)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8, CY_U16, CY_U32), 400, false, 0};
    struct bytes table = cy_header(&layout, (struct cy_index){0, 0, 0, 299, 299});
    struct dice dice = {.state = 1};

    for (size_t i = 0; i < layout.capacity; i++)
        table = JOIN(table, i < 300 ? JOIN(BYTES("\7"), roll_bytes(&dice, 7)) : zeros(8));

    struct repaired repaired = REPAIR(overwritten(table, 2048, slice(table, 1024, 512)));

    assert_bytes_equal(repaired.result, overwritten(table, 2041, zeros(table.size - 2041)));
    assert_string_equal(repaired.states, "doubtful 240, lost 241-299");
}

/* Full, in slots of 25 bytes. No value says how many slots lie between two others. */
static struct bytes table_without_trend(uint32_t capacity)
{
    struct cy_layout layout = {LIST_OF(int, CY_U16, CY_BOOL, CY_S32), capacity, true, 0};
    struct dice dice = {.state = 5};
    struct pile table = {0};

    pile_put(&table, cy_header(&layout, (struct cy_index){0, 0, 0, capacity - 1, capacity - 1}));
    for (uint32_t position = 0; position < capacity; position++)
        pile_put(&table, JOIN(BYTES("\7\x11\x22\1"), roll_bytes(&dice, 4), zeros(17)));
    return pile_bytes(&table);
}

TEST(a_slip_away_from_the_edges_of_sectors_is_no_loss_of_sectors)
{
    /* A sector is 12 bytes more than whole slots, and the cut hides how many went. */
    struct bytes table = table_without_trend(200);
    struct bytes hit = spliced(cut_to(table, cy_slot_at(100) + 3), cy_slot_at(26) + 2, 12, NOTHING);

    assert_bytes_equal(after(REPAIR(hit).result, cy_slot_at(27)),
                       after(cy_nulled(table, 100, 100), cy_slot_at(27)));
}

TEST(a_repeat_of_whole_slots_is_found_beside_a_slip_and_noise)
{
    struct bytes table = table_without_trend(200);
    struct bytes file = with_repeat(table, cy_slot_at(150), (size_t)4 * CY_SLOT);
    struct bytes slipped = spliced(file, cy_slot_at(100), 0, BYTES("\xee"));
    struct bytes noise = repeated(BYTES("\xee"), (size_t)10 * CY_SLOT);

    assert_bytes_equal(REPAIR(overwritten(slipped, cy_slot_at(10), noise)).result,
                       cy_nulled(table, 10, 10));
}

TEST(the_start_of_a_ring_tells_how_many_slots_a_slip_in_front_has_taken)
{
    struct dice dice = {.state = 9};
    struct bytes table = steady_ring(900, 500, 1, 1);

    /* The values rise, but jitter too much to count a slot by. */
    for (size_t at = HEADER + 1; at < table.size; at += SLOT)
        table = with_u32(table, at, load_uint(slice(table, at, 4)) + below(&dice, 24));

    /* Those 7 bytes are one slot more than the shortest slip. */
    struct bytes hit =
        spliced(cut_to(table, HEADER + 800 * SLOT + 3), HEADER + 130 * SLOT + 1, 7, NOTHING);

    assert_bytes_equal(slice(REPAIR(hit).result, HEADER + 132 * SLOT, (size_t)668 * SLOT),
                       slice(table, HEADER + 132 * SLOT, (size_t)668 * SLOT));
}

TEST(a_counter_shows_a_missing_sector_of_whole_slots_also_in_a_cut_table)
{
    struct cy_layout layout = {LIST_OF(int, CY_U32, CY_U64, CY_U16, CY_U8), 331, false, 0};
    struct pile pile = {0};

    pile_put(&pile, cy_header(&layout, (struct cy_index){0, 0, 0, 330, 330}));
    for (size_t position = 0; position < layout.capacity; position++)
        pile_put(&pile, JOIN(BYTES("\17"), little(position, 4), repeated(BYTES("\x21"), 11)));

    struct bytes table = pile_bytes(&pile);
    struct bytes result = REPAIR(spliced(cut_to(table, 2394), 512, 512, NOTHING)).result;

    assert_bytes_equal(slice(result, 1040, 1340), slice(table, 1040, 1340));
}

TEST(noise_that_runs_to_the_end_is_no_junk_behind_a_longer_slip)
{
    struct cy_layout layout = {LIST_OF(int, CY_U64, CY_U32, CY_U16), 150, false, 0};
    struct dice dice = {.state = 2};
    struct pile pile = {0};

    pile_put(&pile, cy_header(&layout, (struct cy_index){0, 0, 0, 149, 149}));
    for (size_t position = 0; position < layout.capacity; position++)
        pile_put(&pile, JOIN(BYTES("\7"), roll_bytes(&dice, 14)));

    struct bytes table = pile_bytes(&pile);
    struct bytes hit = overwritten(table, table.size - 15, roll_bytes(&dice, 15));

    /* With 15 bytes more dropped, the last slot would lie behind the table. */
    for (size_t dropped = 8; dropped < 15; dropped++)
        assert_bytes_equal(slice(REPAIR(spliced(hit, 264, dropped, NOTHING)).result, 300, 1900),
                           slice(table, 300, 1900));
}

TEST(a_surplus_is_not_taken_from_any_place_whose_records_recur)
{
    /* Each 300 bytes of equal records are two copies of 150. */
    struct bytes table = steady_ring(900, 0, 70, 0x10203);
    struct bytes odd =
        overwritten(table, HEADER + 600 * SLOT, BYTES("\1\x11\x22\x33\x44\1\x55\x66\x77\x28"));

    assert_bytes_equal(REPAIR(with_repeat(odd, HEADER + 590 * SLOT, 150)).result, odd);
}

TEST(strict_brings_slots_into_line_that_show_only_as_stray_bytes)
{
    struct bytes table = table_without_trend(200);
    struct bytes hit = spliced(table, cy_slot_at(150) + 12, 10, NOTHING);

    /* Between the two slips, each slot starts in the padding of another. */
    hit = spliced(hit, cy_slot_at(50) + 8, 0, repeated(BYTES("\xee"), 10));
    assert_plan(REPAIR(hit), "unchanged");
    assert_bytes_equal(REPAIR(hit, .strict = true).result, table);
}
