/* The format comes from the magic, then a near miss of it, then the records, then the name. */
#include "tests/unit/samples.h"

static const struct {
    struct bytes (*make)(void);
    const char *format;
    const char *file_name;
    size_t header_size;
} samples[] = {{cdb_sample, "cdb", "dir.ndb/cdb.db", 12},
               {ndb_sample, "nabladb", "A.NDB", 16},
               {dr4_sample, "dr4", "a.b.dr4", 8},
               {cy_sample, "cydb", "/a.cydb", CY_HEADER}};

static const char *another_name(size_t sample)
{
    return samples[(sample + 1) % COUNT_OF(samples)].file_name;
}

TEST(the_magic_and_a_near_miss_beat_the_name)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct bytes file = samples[i].make();

        assert_string_equal(CHECK(file, .file_name = another_name(i)).format, samples[i].format);
        for (size_t at = 0; at < 3; at++)
            assert_string_equal(CHECK(flipped(file, at, 0xFF), .file_name = another_name(i)).format,
                                samples[i].format);
    }
}

TEST(the_shape_of_the_records_beats_the_name)
{
    for (size_t i = 0; i < 3; i++) {
        struct bytes records = after(samples[i].make(), samples[i].header_size);

        assert_string_equal(CHECK(records, .file_name = another_name(i)).format, samples[i].format);
    }
}

TEST(one_record_is_believed_only_with_the_name)
{
    struct bytes entry = cdb_entry("git", "git\n");

    assert_string_equal(CHECK(entry).format, "");
    assert_string_equal(CHECK(JOIN(entry, entry)).format, "");
    assert_string_equal(CHECK(entry, .file_name = "a.cdb").format, "cdb");
}

TEST(a_table_without_its_header_has_only_its_name)
{
    struct bytes slots = after(cy_sample(), CY_HEADER);
    static const char *const other_names[] = {"cydb", "a.cydb/b", "a.cydb.txt", "a.db"};

    assert_string_equal(CHECK(slots, .file_name = "a.cydb").format, "cydb");
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        assert_string_equal(CHECK(slots, .file_name = other_names[i]).format, "");
}

TEST(a_format_that_is_asked_for_is_the_only_one_tried)
{
    assert_string_equal(CHECK(ndb_sample(), .format = "nabladb").findings, "");
    assert_string_equal(CHECK(ndb_sample(), .format = "cdb").findings, "file.unknown-format 0+106");
    assert_string_equal(CHECK(ndb_sample(), .format = "cydb").findings, "file.header-lost 0+80");
}

TEST(a_named_format_is_searched_for_in_the_whole_file)
{
    struct bytes file = JOIN(repeated(BYTES("noise"), 14000), after(cdb_sample(), 12));

    assert_string_equal(CHECK(file).format, "");
    assert_int_equal(CHECK(file, .format = "cdb").report.records, 3);
}

TEST(text_that_mentions_a_magic_is_no_database)
{
    static const char *const texts[] = {
        "The magic is _NABLADB, and then come the size and the checksum.\n",
        "A table starts with CYDB01 and a header.\n", "Rows follow S^y and a version.\n",
        "Say what you will, but this is text.\n", "\177CDx is not how it starts.\n"};

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_string_equal(CHECK(from_text(texts[i])).findings, "file.unknown-format 0+8");
}

TEST(known_only_skips_what_has_neither_magic_nor_name)
{
    struct bytes others[] = {NOTHING, BYTES("text"), zeros(100), BYTES("\x1f\x8b\x08"),
                             after(ndb_sample(), 16)};

    for (size_t i = 0; i < COUNT_OF(others); i++) {
        struct checked skipped = CHECK(others[i], .known_only = true);
        struct checked named = CHECK(others[i], .known_only = true, .file_name = "a.ndb");

        assert_true(skipped.report.skipped);
        assert_string_equal(skipped.findings, "");
        assert_false(named.report.skipped);
        assert_int_equal(named.report.errors, 1);
        assert_plan(REPAIR(others[i], .known_only = true), "failed");
    }
    assert_string_equal(CHECK(JOIN(BYTE_ORDER_MARK, cy_sample()), .known_only = true).format,
                        "cydb");
}

TEST(a_reference_does_not_make_tables_of_skipped_files)
{
    assert_plan(REPAIR(after(cy_sample(), CY_HEADER), .known_only = true, .reference = cy_sample()),
                "failed");
}

TEST(a_copys_name_is_a_hint_too)
{
    static const char *const copies[] = {"CDB.DB.1",
                                         "x/a.cdb~",
                                         "a.b.Cdb.bak2",
                                         "a.cdb (copy)",
                                         "a.cdb-2026-12-01T10:00:00Z",
                                         "a.cdb.20261201t1000z",
                                         "a.cdb.12TMP"};
    static const char *const others[] = {"a.cdb.sha256", "a.cdb2",    "a.cdb.7z", "a.cdb.bakery",
                                         "a.cdb/b",      "x/._a.cdb", ".x",       "mycdb.db"};

    for (size_t i = 0; i < COUNT_OF(copies); i++)
        assert_false(CHECK(NOTHING, .known_only = true, .file_name = copies[i]).report.skipped);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_true(CHECK(NOTHING, .known_only = true, .file_name = others[i]).report.skipped);
}
