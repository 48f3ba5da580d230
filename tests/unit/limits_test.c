#include "core/options.h"
#include "tests/unit/samples.h"

enum {
    LIMIT = 2048
};

static struct bytes cdb_with_record(size_t size)
{
    return JOIN(CDB_CURRENT, cdb_entry("a", formatted("%0*d\n", (int)size - 8, 0)),
                after(cdb_sample(), 12));
}

static struct bytes ndb_with_record(size_t size)
{
    return ndb_file(JOIN(ndb_entry(NDB_MULTIBYTE, "a", repeated(BYTES("x"), size - 11)),
                         slice(ndb_sample(), 16, 81)));
}

static struct bytes ndb_with_last_record(size_t size)
{
    return ndb_file(ndb_entry(NDB_MULTIBYTE, "a", repeated(BYTES("x"), size - 11)));
}

static struct bytes ndb_with_array(size_t size)
{
    struct bytes large = ndb_element(NDB_MULTIBYTE, repeated(BYTES("x"), size - 21));

    return ndb_file(ndb_array("a", 2, JOIN(large, ndb_element(NDB_MULTIBYTE, NOTHING))));
}

static struct bytes cy_with_record(size_t size)
{
    return JOIN(with_u32(cut_to(cy_table(1, 0), CY_HEADER), 44, size), zeros(size));
}

static struct bytes dr4_with_record(size_t size)
{
    struct bytes blob = JOIN(BYTES("\17"), little(size - 18, 4), repeated(BYTES("x"), size - 18));

    return spliced(dr4_sample(), 34, 0, DR4_ROW(4, blob));
}

TEST(a_record_may_be_as_large_as_the_limit_and_no_larger)
{
    static struct bytes (*const makers[])(size_t) = {cdb_with_record,      ndb_with_record,
                                                     ndb_with_last_record, ndb_with_array,
                                                     cy_with_record,       dr4_with_record};

    for (size_t i = 0; i < COUNT_OF(makers); i++)
        for (enum delivery way = FROM_BUFFER; way <= FROM_PIPE; way++) {
            struct checked within = CHECK(makers[i](LIMIT), .max_record = LIMIT, .delivery = way);

            assert_int_equal(within.status, DBMEND_OK);
            assert_string_equal(within.findings, "");
            for (size_t size = LIMIT + 1; size < (size_t)4 * LIMIT; size *= 3) {
                assert_int_equal(
                    CHECK(makers[i](size), .max_record = LIMIT, .delivery = way).status,
                    DBMEND_RECORD_LIMIT);
                assert_int_equal(REPAIR(makers[i](size), .max_record = LIMIT).status,
                                 DBMEND_RECORD_LIMIT);
            }
        }
}

TEST(a_damaged_length_is_damage_and_not_a_large_record)
{
    struct bytes entries = repeated(slice(ndb_sample(), 16, 81), 100);
    struct bytes file = ndb_file(JOIN(ndb_entry(NDB_MULTIBYTE, "a", BYTES("xyz")), entries));

    for (unsigned byte = 22; byte <= 24; byte++)
        assert_repair(REPAIR(flipped(file, byte, 0x10), .max_record = LIMIT),
                      formatted("repaired: nabladb.crc-mismatch proven %u-1+00", byte), file);
}

TEST(a_length_that_swallows_entries_is_damage_wherever_it_ends)
{
    struct bytes entries = repeated(slice(ndb_sample(), 16, 81), 100);
    struct bytes array = ndb_array("a", 1, ndb_element(NDB_MULTIBYTE, BYTES("xyz")));
    struct bytes value = ndb_entry(NDB_MULTIBYTE, "a", BYTES("xyz"));
    struct bytes files[] = {with_u32(ndb_file(JOIN(array, entries)), 28, 5000),
                            with_u32(ndb_file(JOIN(value, entries)), 21, 3 + 50 * 81)};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct checked checked = CHECK(files[i], .max_record = LIMIT);

        assert_int_equal(checked.status, DBMEND_OK);
        assert_int_equal(checked.report.records, 400);
    }
}

TEST(a_value_that_holds_a_database_may_be_past_the_limit)
{
    struct bytes inner = JOIN(zeros(100), ndb_items(0, 200));

    assert_int_equal(
        CHECK(ndb_file(ndb_entry(NDB_MULTIBYTE, "a", inner)), .max_record = LIMIT).status,
        DBMEND_RECORD_LIMIT);
}

TEST(growth_up_to_the_limit_and_no_further)
{
    struct bytes table = cut_by(cy_sample(), 60);
    struct bytes tagless = cut_by(ndb_sample(), 9);

    assert_bytes_equal(REPAIR(table, .max_growth = 60).result, cy_sample());
    assert_int_equal(REPAIR(table, .max_growth = 59).status, DBMEND_GROWTH_LIMIT);
    assert_bytes_equal(REPAIR(tagless, .max_growth = 9).result, ndb_sample());
    assert_int_equal(REPAIR(tagless, .max_growth = 8).status, DBMEND_GROWTH_LIMIT);
}

TEST(a_capacity_of_gigabytes_that_nothing_confirms_is_damage)
{
    assert_bytes_equal(REPAIR(with_u32(cut_by(cy_sample(), 1), 16, 0x7FFFFFFF)).result,
                       cy_sample());
}

TEST(a_cut_table_whose_index_confirms_its_gigabytes_is_refused)
{
    struct cy_index index = {0x6A3C5E71, 8, 8, 0x6A3C5E78, 7};
    struct bytes claiming = with_index(with_u32(cy_table(8, 8), 16, 0x6A3C5E71), index);

    assert_int_equal(REPAIR(cut_by(claiming, 1)).status, DBMEND_GROWTH_LIMIT);
}

TEST(a_file_that_ends_at_the_limit_is_only_cut)
{
    assert_string_equal(
        CHECK(cut_to(cdb_with_record(LIMIT + 9), 12 + LIMIT), .max_record = LIMIT).findings,
        "cdb.truncated 12+2048");
}

TEST(a_cut_table_with_slots_past_the_limit)
{
    assert_int_equal(REPAIR(cut_by(cy_with_record(3 * LIMIT + 77), 1), .max_record = LIMIT).status,
                     DBMEND_RECORD_LIMIT);
}

TEST(input_that_looks_almost_valid_everywhere_does_not_hide_what_follows)
{
    struct bytes almost_entry =
        JOIN(little(NDB_UTF8, 1), little(2, 4), little(1500, 4), with_nul("a"));
    struct bytes almost_row = JOIN(little(1900, 4), little(400, 4), zeros(4));
    struct bytes entries =
        ndb_file(JOIN(slice(ndb_sample(), 16, 18), BYTES("\x55"), repeated(almost_entry, 3000),
                      repeated(BYTES("\x55"), 1600), slice(ndb_sample(), 34, 63)));
    struct bytes rows = spliced(dr4_sample(), 34, 0,
                                JOIN(repeated(almost_row, 3000), repeated(BYTES("\x55"), 2000)));

    assert_bytes_equal(REPAIR(entries, .max_record = LIMIT).result, ndb_sample());
    assert_bytes_equal(REPAIR(rows, .max_record = LIMIT).result, dr4_sample());
}

TEST(a_damaged_length_that_points_into_the_last_entry)
{
    struct bytes file = ndb_file(JOIN(ndb_entry(NDB_MULTIBYTE, "a", BYTES("xyz")),
                                      repeated(slice(ndb_sample(), 16, 81), 100)));

    for (size_t short_by = 11; short_by < 14; short_by++)
        assert_int_equal(CHECK(with_u32(file, 21, file.size - 27 - short_by), .max_record = LIMIT)
                             .report.records,
                         400);
}

TEST(the_defaults_are_those_of_the_manual)
{
    dbmend_options defaults = options_or_defaults(NULL);

    assert_int_equal(defaults.threads, 1);
    assert_int_equal(defaults.max_record, 16 << 20);
    assert_int_equal(defaults.max_growth, 64 << 20);
    assert_int_equal(defaults.addressable, UINT64_C(4) << 30);
}

TEST(a_database_is_found_behind_almost_64_kib_of_other_bytes)
{
    const struct bytes samples[] = {cdb_sample(), ndb_sample(), cy_sample(), dr4_sample()};

    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct bytes near = JOIN(repeated(BYTES("\x55"), (64 << 10) - 512), samples[i]);
        struct bytes far = JOIN(repeated(BYTES("\x55"), 1024), near);

        assert_bytes_equal(REPAIR(near).result, samples[i]);
        assert_string_equal(REPAIR(far).claims, "failed");
    }
}

TEST(a_number_of_threads_is_kept_up_to_a_limit)
{
    dbmend_options options = options_or_defaults(NULL);

    assert_int_equal(dbmend_options_set(&options, DBMEND_OPTION_THREADS, 3), DBMEND_OK);
    assert_int_equal(options.threads, 3);
    assert_int_equal(dbmend_options_set(&options, DBMEND_OPTION_THREADS, UINT64_C(1) << 32),
                     DBMEND_OK);
    assert_int_equal(options.threads, 1024);
}
