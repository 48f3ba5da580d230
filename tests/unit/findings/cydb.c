#include "tests/unit/findings/provoke.h"

static struct bytes sample_with(size_t at, unsigned byte)
{
    return with_byte(cy_sample(), at, byte);
}

TEST(cydb_valid_after_each_append)
{
    for (size_t appended = 0; appended < 10; appended++)
        assert_findings("", cy_table(4, appended), .strict = true);
    assert_findings("", cy_nulled(cy_sample(), 1, 3));
}

TEST(cydb_no_fields)
{
    assert_findings("cydb.no-fields 20+2", sample_with(20, 0));
}

TEST(cydb_no_capacity)
{
    assert_findings("cydb.no-capacity 16+4", sample_with(16, 0));
}

TEST(cydb_header_size)
{
    assert_findings("cydb.header-size 8+4", sample_with(8, CY_HEADER + 1));
    assert_findings("cydb.header-size 8+4", sample_with(20, 2));
    assert_findings("cydb.header-size 8+4", sample_with(20, 4));
    assert_findings("cydb.header-size 8+4", sample_with(110, 0xFF));
    assert_contains(CHECK(sample_with(8, 200)).details, "header.header_size|113|200|");
}

TEST(cydb_bitmap_size)
{
    assert_findings("cydb.bitmap-size 40+4", sample_with(40, 0));
    assert_findings("cydb.bitmap-size 40+4", sample_with(40, 2));
    assert_findings("cydb.bitmap-size 40+4", sample_with(40, CY_SLOT + 1));
}

TEST(cydb_unknown_type)
{
    assert_findings("cydb.unknown-type 91+2", sample_with(91, 12));
    assert_findings("cydb.unknown-type 80+2", overwritten(cy_sample(), 80, BYTES("\xfe\xff")));
}

TEST(cydb_field_size)
{
    assert_findings("cydb.field-size 104+2", sample_with(104, 8));
    assert_contains(CHECK(sample_with(104, 8)).details, "field[2].size|4|8|");
}

TEST(cydb_field_placement)
{
    assert_findings("cydb.field-placement 95+2", sample_with(95, 1));
    assert_findings("cydb.field-placement 106+2", sample_with(106, 21));
    assert_findings("", with_byte(cy_table(8, 0), 106, 20));
}

TEST(cydb_file_size_is_exact)
{
    assert_findings("cydb.truncated 312+0", cut_by(cy_sample(), 1));
    assert_findings("cydb.truncated 113+0", cut_to(cy_sample(), CY_HEADER));
    assert_findings("cydb.truncated 313+0", with_u32(cy_sample(), 16, UINT32_MAX));
    assert_findings("cydb.trailing-bytes 313+1", JOIN(cy_sample(), zeros(1)));
}

TEST(cydb_half_empty_index)
{
    for (size_t at = 56; at < 72; at += 4) {
        const char *expected = formatted("cydb.half-empty-index %zu+4", at);

        assert_findings(expected, with_u32(cy_sample(), at, REAL_NONE));
        assert_findings(expected, with_u32(cy_sample(), at, SPECIFIED_NONE));
        assert_findings(expected, with_u32(cy_table(8, 0), at, 0));
    }
    assert_findings("cydb.half-empty-index 48+4", with_u32(cy_table(8, 0), 48, 0));
}

TEST(cydb_index_mismatch)
{
    assert_findings("cydb.index-mismatch 60+4", with_u32(cy_sample(), 60, 8));
    assert_findings("cydb.index-mismatch 64+4", with_u32(cy_sample(), 64, 8));
    assert_findings("cydb.index-mismatch 64+4", with_u32(cy_wrapped(), 64, 2));
    assert_findings("cydb.index-mismatch 68+4", with_u32(cy_wrapped(), 68, 3));
}

TEST(cydb_first_index_matters_where_slot_0_is_live)
{
    struct bytes slot_0_unused = cy_nulled(cy_sample(), 0, 1);

    assert_findings("", with_u32(cy_sample(), 48, 0));
    assert_findings("cydb.first-index 48+4", with_u32(cy_sample(), 48, 1));
    assert_findings("cydb.first-index 48+4", with_u32(cy_wrapped(), 48, 0));
    assert_findings("cydb.first-index 48+4", with_u32(cy_wrapped(), 48, REAL_NONE));
    assert_findings("", with_index(slot_0_unused, (struct cy_index){777, 1, 1, 4, 4}));
}

TEST(cydb_first_index_names_a_record_elsewhere)
{
    struct bytes table = cy_nulled(cy_sample(), 0, 1);

    for (uint32_t first = 0; first <= 5; first++)
        assert_findings(first == 2 || first == 3 ? "cydb.first-index 48+4" : "",
                        with_index(table, (struct cy_index){first, 1, 1, 4, 4}));
    assert_claims(REPAIR(with_index(table, (struct cy_index){2, 1, 1, 4, 4})),
                  "repaired: cydb.first-index inferred",
                  with_index(table, (struct cy_index){REAL_NONE, 1, 1, 4, 4}));
}

TEST(cydb_each_mix_of_none_marks)
{
    static const size_t places[] = {56, 48, 60, 64, 68};
    struct bytes empty = cy_table(8, 0);

    for (unsigned mix = 0; mix < 32; mix++) {
        const char *code = mix == 31 ? "cydb.minus-one-marks" : "cydb.mixed-none-marks";
        struct bytes file = empty;

        for (size_t i = 0; i < COUNT_OF(places); i++)
            file = with_u32(file, places[i], mix >> i & 1 ? SPECIFIED_NONE : REAL_NONE);
        assert_findings(mix & 1 ? formatted("%s 56+4", code) : "", file);
        if (mix & 1)
            assert_claims(REPAIR(file, .strict = mix == 31),
                          formatted("repaired: %s inferred", code), empty);
    }
}

TEST(cydb_options_may_hold_anything)
{
    struct bytes file = overwritten(overwritten(cy_sample(), 6, BYTES("ab")), 12, BYTES("cdef"));

    assert_findings("", file, .strict = true);
    assert_findings("file.leading-bytes 0+5", JOIN(BYTES("junk\n"), file));
    assert_contains(CHECK(file, .wants_records = true).header,
                    "options=25185 record_options=1717920867");
}

TEST(cydb_past_what_the_real_software_addresses)
{
    struct bytes file = cy_sample();

    assert_findings("", file, .addressable = file.size);
    assert_findings("cydb.past-4-gib 16+4", file, .addressable = file.size - 1);
    assert_findings("cydb.truncated 312+0", cut_by(file, 1), .addressable = 200);
    assert_claims(REPAIR(file, .addressable = 200), "unchanged", file);
    assert_contains(REPAIR(file, .addressable = 200, .strict = true).outcome.failure,
                    "below 4 GiB");
}

TEST(cydb_unreached_records)
{
    struct bytes empty = cy_table(8, 0);

    assert_findings("cydb.unreached-records 113+25", overwritten(empty, CY_HEADER, cy_record(0)));
    assert_findings("cydb.unreached-records 188+25",
                    with_index(cy_sample(), (struct cy_index){REAL_NONE, 0, 0, 2, 2}));
}

TEST(cydb_other_data_outside_the_ring_is_a_warning)
{
    struct bytes malformed[] = {with_byte(cy_record(6), 0, 0x0F), with_byte(cy_record(6), 3, 2),
                                with_byte(cy_record(6), 0, 3), with_byte(cy_record(6), 24, 1)};

    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        assert_findings("cydb.data-in-unused-slot 263+1",
                        overwritten(cy_sample(), cy_slot_at(6), malformed[i]));
    assert_findings("cydb.data-in-unused-slot 113+1",
                    with_index(cy_sample(), (struct cy_index){REAL_NONE, 1, 1, 4, 4}));
}

TEST(cydb_spare_bit)
{
    assert_findings("cydb.spare-bit 163+1", sample_with(cy_slot_at(2), 0x0F));
}

TEST(cydb_bad_bool)
{
    assert_findings("cydb.bad-bool 166+1", sample_with(cy_slot_at(2) + 3, 2));
}

TEST(cydb_stray_bytes)
{
    assert_findings("cydb.stray-bytes 167+1", sample_with(cy_slot_at(2), 3));
    assert_findings("cydb.stray-bytes 187+1", sample_with(cy_slot_at(2) + 24, 1));
}

TEST(cydb_damaged_slots_side_by_side_are_one_place)
{
    struct bytes noise = repeated(BYTES("\xaa"), CY_SLOT);
    struct bytes file = overwritten(cy_table(8, 8), cy_slot_at(1), JOIN(noise, noise, noise));

    assert_findings("cydb.spare-bit 138+1, cydb.spare-bit 238+1",
                    overwritten(file, cy_slot_at(5), noise));
    assert_int_equal(CHECK(file).report.records, 5);
}

TEST(cydb_reserved_bytes)
{
    static const size_t parts[][2] = {{22, 2}, {52, 4}, {72, 8}, {97, 2}};

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_findings(formatted("cydb.reserved-bytes %zu+%zu", parts[i][0], parts[i][1]),
                        sample_with(parts[i][0] + parts[i][1] - 1, 1));
}

TEST(cydb_field_name)
{
    assert_findings("cydb.field-name 101+1", sample_with(101, 0x7F));
    assert_findings("cydb.field-name 100+1", sample_with(100, 0x1F));
    assert_findings("", overwritten(cy_sample(), 100, BYTES(" ~")));
}

TEST(cydb_time_overflow)
{
    assert_findings("cydb.time-overflow 32+8", overwritten(cy_sample(), 32, little(INT64_MAX, 8)));
    assert_findings("cydb.time-overflow 32+8",
                    overwritten(cy_sample(), 24, little(INT64_MAX - 239, 8)));
    assert_findings("", overwritten(cy_sample(), 24, little(INT64_MAX - 240, 8)));
}

TEST(cydb_unreached_records_are_one_place_however_far_apart)
{
    struct bytes table = overwritten(cy_table(60, 2), cy_slot_at(5), cy_record(5));
    struct bytes stray = with_byte(cy_table(60, 2), cy_slot_at(5) + 9, 1);

    assert_findings("cydb.unreached-records 238+25",
                    overwritten(table, cy_slot_at(50), cy_record(50)));
    assert_findings("cydb.unreached-records 238+25, cydb.data-in-unused-slot 1372+1",
                    with_byte(table, cy_slot_at(50) + 9, 1));
    assert_findings("cydb.data-in-unused-slot 247+1, cydb.unreached-records 1363+25",
                    overwritten(stray, cy_slot_at(50), cy_record(50)));
}
