/* Files that the encoders did not write come back from their records, in every dialect. */
#include "tests/support/specimen.h"
#include "tests/support/test.h"
#include "tests/views/dumps.h"

static const char *rebuilt_without_text(struct bytes file)
{
    dbmend_builder *builder = dbmend_builder_new();
    const void *data;
    size_t size;

    assert_int_equal(pour(file, builder), DBMEND_OK);
    assert_int_equal(dbmend_builder_finish(builder, &data, &size), DBMEND_OK);

    const char *hex = as_hex((struct bytes){data, size});

    dbmend_builder_free(builder);
    return hex;
}

static void assert_round_trips(enum family family)
{
    static const size_t record_counts[] = {0, 1, 2, 9, 40};
    struct dice dice = {.state = family};
    size_t exact = 0;

    for (size_t variant = 0; variant < variant_count(family); variant++) {
        for (size_t i = 0; i < COUNT_OF(record_counts); i++) {
            struct bytes file = make_specimen(family, variant, record_counts[i], &dice).file;

            /* The appender leaves nothing at all until it has a row. */
            if (!file.size)
                continue;

            const char *built = built_from(dump_of(file), SIZE_MAX);

            if (CHECK(file).report.warnings == 0) {
                assert_string_equal(built, as_hex(file));
                exact++;
            }
            assert_string_equal(rebuilt_without_text(file), built);
        }
    }
    assert_true(exact >= variant_count(family));
}

TEST(cdb_comes_back)
{
    assert_round_trips(CDB);
}

TEST(nabladb_comes_back)
{
    assert_round_trips(NABLADB);
}

TEST(cydb_comes_back)
{
    assert_round_trips(CYDB);
}

TEST(dr4_comes_back)
{
    assert_round_trips(DR4);
}

TEST(leftovers_are_dropped)
{
    struct bytes file = ndb_file(ndb_entry(NDB_BYTE, "a", BYTES("\7")));

    assert_string_equal(built_from(dump_of(JOIN(file, BYTES("old"))), SIZE_MAX), as_hex(file));
}

TEST(the_appenders_log_becomes_a_document)
{
    struct bytes row = DR4_ROW(4, BYTES("\2\1"));
    struct bytes log = JOIN(BYTES("S^y"), row, BYTES("S^y"), row);

    assert_string_equal(built_from(dump_of(log), SIZE_MAX),
                        as_hex(JOIN(dr4_head(DR4_OLDEST, 32), row, row, DR4_END)));
}

TEST(a_dump_with_long_values_comes_back)
{
    struct bytes text = JOIN(repeated(BYTES("plain "), 9000), BYTES("\"\n\0"));
    struct bytes file = ndb_file(
        JOIN(ndb_entry(NDB_UTF8, "text", text), ndb_entry(NDB_MULTIBYTE, "bytes", zeros(70000))));

    assert_string_equal(built_from(dump_of(file), SIZE_MAX), as_hex(file));
}
