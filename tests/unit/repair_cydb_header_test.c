/* A table's geometry comes from its descriptors and its size, or from a sibling. */
#include "tests/unit/samples.h"

static struct repaired repair_with(size_t at, unsigned byte)
{
    return REPAIR(with_byte(cy_sample(), at, byte));
}

static struct bytes headless(struct bytes table)
{
    return overwritten(table, 0, zeros(CY_HEADER));
}

TEST(one_number_against_the_others_is_inferred)
{
    static const struct {
        size_t at;
        unsigned byte;
        const char *fix;
    } cases[] = {
        {2, 'd', "file.bad-magic inferred 2-1+44"},
        {8, 0xF1, "cydb.header-size inferred 8-1+71"},
        {16, 0, "cydb.no-capacity inferred 16-1+08"},
        {16, 3, "cydb.trailing-bytes inferred 16-1+08"},

        {20, 0, "cydb.no-fields inferred 20-1+03"},
        {20, 2, "cydb.header-size inferred 20-1+03"},
        {21, 1, "cydb.header-size inferred 21-1+00"},
        {40, 0, "cydb.bitmap-size inferred 40-1+01"},
        {40, 3, "cydb.bitmap-size inferred 40-1+01"},
        {44, 0, "cydb.bitmap-size inferred 44-1+19"},
        {44, 24, "cydb.trailing-bytes inferred 44-1+19"},
        {45, 1, "cydb.truncated inferred 45-1+00"},
        {82, 3, "cydb.field-size inferred 82-1+02"},
        {88, 40, "cydb.unknown-type inferred 88-1+02"},
        {107, 1, "cydb.field-placement inferred 107-1+00"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_repair(repair_with(cases[i].at, cases[i].byte),
                      formatted("repaired: %s", cases[i].fix), cy_sample());
}

TEST(a_capacity_that_is_too_large_looks_like_a_cut_between_slots)
{
    assert_repair(repair_with(16, 9), "salvaged: cydb.truncated guessed 313+25z", cy_table(9, 5));
    assert_bytes_equal(repair_with(19, 0x40).result, cy_sample());
}

TEST(a_type_is_a_guess_among_those_of_its_size)
{
    assert_repair(repair_with(102, 0x46), "salvaged: cydb.unknown-type guessed 102-1+06",
                  cy_sample());
}

TEST(a_byte_field_that_turned_into_a_bool)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8), 6, false, 0};
    struct bytes file =
        JOIN(cy_header(&layout, (struct cy_index){0, 0, 0, 5, 5}), BYTES("\1a\1b\1c\1d\1e\1f"));

    assert_repair(REPAIR(with_byte(file, 80, CY_BOOL)), "salvaged: cydb.bad-bool guessed 80-1+03",
                  file);
}

TEST(a_wipe_of_several_numbers_is_a_guess_if_it_may_have_reached_the_times)
{
    struct bytes round_origin = with_byte(cy_sample(), 24, 0);

    assert_claims(
        REPAIR(overwritten(cy_sample(), 0, zeros(24)), .file_name = "a.cydb"),
        "repaired: file.bad-magic inferred, cydb.no-fields inferred, cydb.no-capacity inferred",
        cy_sample());
    assert_claims(
        REPAIR(overwritten(cy_sample(), 0, zeros(25)), .file_name = "a.cydb"),
        "salvaged: file.bad-magic inferred, cydb.no-fields guessed, cydb.no-capacity inferred",
        round_origin);
}

TEST(several_descriptors_at_once)
{
    struct bytes file = with_byte(with_byte(cy_sample(), 82, 9), 106, 1);

    assert_claims(REPAIR(file), "repaired: cydb.field-size inferred", cy_sample());
}

TEST(without_a_header_repair_asks_for_a_reference)
{
    struct repaired repaired = REPAIR(headless(cy_sample()), .file_name = "a.cydb");

    assert_plan(repaired, "failed");
    assert_contains(repaired.outcome.failure, "--reference");
}

TEST(a_reference_of_another_capacity_lends_its_header)
{
    for (size_t capacity = 3; capacity < 30; capacity += 20)
        assert_claims(REPAIR(headless(cy_sample()), .reference = cy_table(capacity, 7)),
                      "salvaged: file.header-lost guessed, file.header-lost inferred, "
                      "file.header-lost inferred, cydb.unreached-records inferred",
                      cy_sample());
}

TEST(a_table_keeps_its_own_times_and_index_where_they_survive)
{
    struct bytes table = with_u32(cy_wrapped(), 24, 777);

    assert_claims(
        REPAIR(overwritten(table, 80, repeated(BYTES("\x55"), 33)), .reference = cy_table(3, 1)),
        "salvaged: file.header-lost guessed", table);
}

TEST(a_reference_settles_a_type)
{
    assert_bytes_equal(
        REPAIR(with_byte(cy_sample(), 102, 0x47), .reference = cy_table(3, 1)).result, cy_sample());
}

TEST(a_reference_is_not_used_where_the_table_can_say)
{
    assert_repair(REPAIR(with_byte(cy_sample(), 20, 0), .reference = cy_table(3, 1)),
                  "repaired: cydb.no-fields inferred 20-1+03", cy_sample());
    assert_plan(REPAIR(cdb_sample(), .reference = cy_sample()), "unchanged");
}

TEST(a_reference_that_does_not_fit_the_slots_is_refused)
{
    struct cy_layout other = {LIST_OF(int, CY_BOOL, CY_BOOL, CY_BOOL), 1, true, 0};

    assert_plan(REPAIR(headless(cy_sample()), .reference = cy_header(&other, (struct cy_index){0})),
                "failed");
    assert_plan(REPAIR(repeated(BYTES("\x55"), 100), .reference = cy_sample()), "failed");
}

TEST(a_reference_must_be_a_sound_table)
{
    struct bytes others[] = {cdb_sample(), ndb_sample(), with_byte(cy_sample(), 20, 0),
                             cut_to(cy_sample(), 100)};

    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_int_equal(REPAIR(headless(cy_sample()), .reference = others[i]).status,
                         DBMEND_BAD_REFERENCE);
}

TEST(strict_clears_the_warnings_of_a_header)
{
    struct bytes timeless = overwritten(cy_sample(), 32, zeros(8));

    assert_repair(REPAIR(with_byte(cy_sample(), 53, 1), .strict = true),
                  "repaired: cydb.reserved-bytes inferred 52-4+00000000", cy_sample());
    assert_repair(REPAIR(with_byte(cy_sample(), 101, 0x80), .strict = true),
                  "salvaged: cydb.field-name guessed 101-1+5f", with_byte(cy_sample(), 101, '_'));
    assert_bytes_equal(REPAIR(with_byte(cy_sample(), 101, '\t'), .strict = true).result,
                       with_byte(cy_sample(), 101, '_'));
    assert_claims(REPAIR(with_byte(cy_sample(), 39, 0x7F), .strict = true),
                  "salvaged: cydb.time-overflow guessed", timeless);
}

TEST(the_values_of_a_field_suggest_its_type)
{
    static const struct {
        int type;
        uint64_t values[4];
    } fields[] = {{CY_BOOL, {1, 0, 1, 1}},
                  {CY_U8, {200, 0, 130, 17}},
                  {CY_S32, {(uint32_t)-3, 0, 5, (uint32_t)-70}},
                  {CY_F32, {0x41480000, 0, 0xC1200000, 0x3F800000}}};

    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        struct cy_layout layout = {&fields[i].type, 1, 5, false, 0};
        size_t size = cy_type_size(fields[i].type);
        struct bytes file =
            JOIN(cy_header(&layout, (struct cy_index){0, 0, 0, 4, 4}), zeros(1 + size));

        for (size_t j = 0; j < 4; j++)
            file = JOIN(file, BYTES("\1"), little(fields[i].values[j], size));
        assert_claims(REPAIR(overwritten(file, 80, BYTES("\x70\x70"))),
                      "salvaged: cydb.unknown-type guessed", file);
    }
}

TEST(a_long_table_with_one_damaged_byte)
{
    struct bytes table = cy_table(600, 700);

    assert_bytes_equal(REPAIR(with_byte(table, 80, 0x45)).result, table);
    assert_bytes_equal(REPAIR(with_byte(table, 44, 26)).result, table);
}

TEST(a_table_whose_front_was_cut_away)
{
    for (size_t gone = 10; gone <= CY_HEADER; gone++)
        assert_bytes_equal(
            after(REPAIR(after(cy_wrapped(), gone), .reference = cy_table(3, 1)).result, 80),
            after(cy_wrapped(), 80));
}

TEST(a_front_that_was_cut_away_with_some_slots)
{
    struct bytes table = cy_table(20, 20);

    for (size_t gone = cy_slot_at(2) + 1; gone <= cy_slot_at(3); gone++)
        assert_bytes_equal(
            after(REPAIR(after(table, gone), .reference = cy_table(3, 1)).result, CY_HEADER),
            JOIN(zeros(gone < cy_slot_at(3) ? CY_SLOT : 0), after(table, cy_slot_at(3))));
}

TEST(a_table_with_many_fields)
{
    int types[300];
    struct cy_layout layout = {types, COUNT_OF(types), 12, false, 0};

    for (size_t i = 0; i < COUNT_OF(types); i++)
        types[i] = CY_U32;

    struct bytes header = cy_header(&layout, (struct cy_index){0, 0, 0, 11, 11});
    struct bytes slot =
        JOIN(repeated(BYTES("\xff"), 37), BYTES("\x0f"), repeated(BYTES("\x71\x72\x73\x74"), 300));
    struct bytes table = JOIN(header, repeated(slot, 12));

    assert_repair(REPAIR(with_byte(table, 95, 9)),
                  "repaired: cydb.field-placement inferred 95-1+04", table);
    assert_bytes_equal(REPAIR(spliced(table, header.size + 5 * slot.size, 0, BYTES("abc"))).result,
                       table);
}

TEST(a_table_whose_capacity_is_lost_too_takes_it_from_its_size)
{
    struct bytes file = overwritten(with_u32(cy_wrapped(), 16, 0), 80, repeated(BYTES("\x55"), 33));

    assert_bytes_equal(REPAIR(file, .reference = cy_table(3, 1)).result, cy_wrapped());
}

TEST(a_low_byte_that_names_a_type_of_another_size_is_not_believed)
{
    assert_bytes_equal(REPAIR(overwritten(cy_sample(), 80, BYTES("\x0b\x40"))).result, cy_sample());
}

TEST(a_longer_bitmap_is_not_borne_out_by_slots_in_another_line)
{
    static const int types[] = {CY_S32};
    struct cy_layout layout = {types, COUNT_OF(types), 200, true, 0};
    struct pile table = {0};

    pile_put(&table, cy_header(&layout, (struct cy_index){0, 0, 0, 199, 199}));
    /* From the third byte of each value on, they read as a bitmap of five bytes and a value. */
    for (size_t i = 0; i < layout.capacity; i++)
        pile_put(&table, JOIN(BYTES("\1"), little(100000 + i, 8)));

    struct bytes hit = with_byte(pile_bytes(&table), 40, 5);

    assert_bytes_equal(REPAIR(hit).result, pile_bytes(&table));
    assert_bytes_equal(REPAIR(spliced(hit, hit.size - 90, 0, BYTES("\xee\xee"))).result,
                       pile_bytes(&table));
}

TEST(a_cut_table_that_claims_a_hundred_megabytes_has_had_its_capacity_hit)
{
    struct bytes table = cy_table(1200, 900);
    struct bytes result = REPAIR(with_byte(cut_to(table, cy_slot_at(395) + 3), 18, 0x41)).result;

    assert_bytes_equal(result, cy_nulled(table, 395, 505));
}
