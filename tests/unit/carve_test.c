/* Which bytes of an image are a database. */
#include <dbmend/carve.h>
#include <stdlib.h>

#include "core/options.h"
#include "tests/support/specimen.h"
#include "tests/support/test.h"

enum {
    KIB = 1 << 10,
    MIB = 1 << 20
};

struct scan {
    struct bytes image;
    dbmend_range hole;
    uint64_t bytes_read;
    uint64_t bad_byte; /* 0 for none */
    size_t finds, most_finds;
    struct pile text;
};

static bool read_image(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct scan *scan = context;

    scan->bytes_read += size;
    memcpy(buffer, scan->image.data + offset, size);
    return !scan->bad_byte || scan->bad_byte - offset >= size;
}

static uint64_t skip_hole(void *context, uint64_t offset)
{
    const dbmend_range *hole = &((const struct scan *)context)->hole;

    return offset - hole->offset < hole->length ? hole->offset + hole->length : offset;
}

static const char *place(const char *format, size_t offset, size_t length)
{
    return formatted("%s %zu+%zu", format, offset, length);
}

static bool note_find(void *context, const dbmend_find *find)
{
    struct scan *scan = context;

    pile_say(&scan->text, ", ",
             place(find->format->name, (size_t)find->offset, (size_t)find->length));
    return ++scan->finds != scan->most_finds;
}

static dbmend_status run_scan(struct scan *scan, const dbmend_options *options)
{
    dbmend_source *source = dbmend_source_from_reader(read_image, scan, scan->image.size);
    dbmend_status status = dbmend_carve(source, options, note_find, skip_hole, scan);

    dbmend_source_free(source);
    return status;
}

static const char *carved_with(struct bytes image, const dbmend_options *options)
{
    struct scan scan = {.image = image};

    assert_int_equal(run_scan(&scan, options), DBMEND_OK);
    return pile_text(&scan.text);
}

static const char *carved(struct bytes image)
{
    return carved_with(image, NULL);
}

static const char *carved_but(struct bytes image, size_t offset, size_t length)
{
    dbmend_options options = options_or_defaults(NULL);
    dbmend_range unread = {offset, length};

    assert_int_equal(dbmend_options_set_unread(&options, &unread, 1), DBMEND_OK);
    return carved_with(image, &options);
}

static struct bytes filler(struct dice *dice, size_t kind, size_t size)
{
    switch (kind % 4) {
    case 0:
        return zeros(size);
    case 1:
        return roll_bytes(dice, size);
    case 2:
        return cut_to(repeated(BYTES("some words\n"), size / 11 + 1), size);
    default:
        return repeated(BYTES("\xff"), size);
    }
}

static struct specimen in_use(enum family family, size_t records, struct dice *dice)
{
    struct specimen specimen = make_lifelike(family, records, dice);

    specimen.file = cut_to(specimen.file, specimen.data_end);
    return specimen;
}

/* An appender's log has no header and no end of its own: any three bytes may be a magic by chance,
 * and any that follow the start of a row that was cut. */
static struct specimen framed_in_use(enum family family, size_t records, struct dice *dice)
{
    struct specimen specimen = in_use(family, records, dice);

    while (family == DR4 && !specimen.ending_size)
        specimen = in_use(family, records, dice);
    return specimen;
}

static struct bytes table_of(size_t capacity, size_t records)
{
    static const int types[] = {CY_U16, CY_BOOL};
    struct cy_layout layout = {types, 2, capacity, true, 0};
    uint32_t last = (uint32_t)records - 1;

    return JOIN(cy_header(&layout, (struct cy_index){REAL_NONE, 0, 0, last, last}),
                repeated(JOIN(BYTES("\3ab\1"), zeros(13)), records));
}

TEST(every_dialect_comes_out_whole_among_any_bytes)
{
    struct dice dice = {.state = 1};

    for (enum family family = 0; family < FAMILIES; family++)
        for (size_t round = 0; round < 4 * variant_count(family); round++) {
            struct specimen specimen = make_specimen(family, round / 4, 30, &dice);
            struct bytes file = cut_to(specimen.file, specimen.data_end);
            size_t start = below(&dice, 600);
            struct bytes before = filler(&dice, round + 1, start);
            const char *found = carved(JOIN(before, file, filler(&dice, round, 700)));

            assert_string_equal(
                found, specimen.record_count ? place(family_name(family), start, file.size) : "");
        }
}

TEST(databases_that_touch_are_told_apart)
{
    struct dice dice = {.state = 2};

    for (enum family first = 0; first < FAMILIES; first++)
        for (enum family second = 0; second < FAMILIES; second++) {
            struct bytes a = in_use(first, 20, &dice).file;
            struct bytes b = in_use(second, 20, &dice).file;

            /* dr4 documents in a row are one file. */
            if (first != DR4 || second != DR4)
                assert_string_equal(carved(JOIN(a, b)),
                                    formatted("%s, %s", place(family_name(first), 0, a.size),
                                              place(family_name(second), a.size, b.size)));
        }
}

TEST(a_magic_is_found_across_the_edge_of_any_read)
{
    struct bytes file = JOIN(CDB_CURRENT, cdb_entry("ls", "coreutils\n"));
    dbmend_options options = options_or_defaults(NULL);

    options.window_size = 600;
    for (size_t start = 590; start < 610; start++) {
        options.path = start % 2 ? PATH_BEST : PATH_PORTABLE;
        assert_string_equal(carved_with(JOIN(zeros(start), file), &options),
                            place("cdb", start, file.size));
    }
}

TEST(damage_in_the_middle_is_crossed)
{
    struct dice dice = {.state = 3};

    for (enum family family = 0; family < FAMILIES; family++)
        for (size_t round = 0; round < 8; round++) {
            struct specimen specimen = (round % 2 ? framed_in_use : in_use)(family, 300, &dice);
            struct bytes file = specimen.file;
            size_t at = round % 2 ? specimen.header_size + 1 : file.size / 3;

            file = overwritten(file, at, filler(&dice, round / 2, file.size / 3));
            assert_string_equal(carved(JOIN(zeros(9), file, filler(&dice, round, 999))),
                                place(family_name(family), 9, file.size));
        }
}

TEST(a_changed_byte_behind_the_magic_costs_no_record)
{
    struct dice dice = {.state = 4};

    for (enum family family = 0; family < FAMILIES; family++) {
        struct specimen specimen = in_use(family, 40, &dice);
        size_t magic_size = family == DR4 ? 3 : family == CYDB ? 6 : 8;

        for (size_t at = magic_size; at < min_u64(specimen.header_size, 100); at++) {
            struct bytes file = flipped(specimen.file, at, 0x40);
            /* Only the capacity says how many unused slots follow the records. */
            bool ends_at_record = family == CYDB && at >= 16 && at < 20;

            assert_string_equal(carved(file),
                                place(family_name(family), 0,
                                      ends_at_record ? last_in_file(&specimen).end : file.size));
        }
    }
}

TEST(a_cut_database_ends_where_the_next_starts)
{
    struct dice dice = {.state = 5};

    for (enum family first = 0; first < FAMILIES; first++)
        for (enum family second = 0; second < FAMILIES; second++) {
            struct specimen whole = in_use(first, 100, &dice);
            size_t cut = whole.file.size / 2;
            struct bytes next = in_use(second, 100, &dice).file;
            const char *found = carved(JOIN(cut_to(whole.file, cut), next));
            size_t length = strtoul(strchr(found, '+') + 1, NULL, 10);

            assert_in_range(length, cut - 100, cut);
            assert_string_equal(found, formatted("%s, %s", place(family_name(first), 0, length),
                                                 place(family_name(second), cut, next.size)));
        }
}

TEST(what_is_left_of_a_last_record_comes_out_too)
{
    struct bytes cdb = JOIN(CDB_CURRENT, cdb_entry("ls", "a\n"), cdb_entry("cat", "coreutils\n"));
    struct bytes row = DR4_ROW(4, BYTES("\4abcd"), BYTES("\2\1"));
    struct bytes dr4 = JOIN(dr4_head(DR4_OLDEST, 32), row, row, DR4_END);

    assert_string_equal(carved(cut_by(cdb, 4)), place("cdb", 0, cdb.size - 4));
    assert_string_equal(carved(JOIN(cut_by(cdb, 4), zeros(99))), place("cdb", 0, cdb.size - 4));
    assert_string_equal(carved(JOIN(cut_by(cdb, 16), zeros(99))), place("cdb", 0, cdb.size - 16));
    assert_string_equal(carved(JOIN(with_byte(cdb, cdb.size - 5, 0), BYTES("more"))),
                        place("cdb", 0, cdb.size));
    assert_string_equal(carved(JOIN(with_byte(dr4, dr4.size - 7, 99), BYTES("more"))),
                        place("dr4", 0, dr4.size));
}

TEST(a_database_that_overwrote_another_comes_out_beside_it)
{
    struct dice dice = {.state = 6};

    for (enum family outer = 0; outer < FAMILIES; outer++) {
        enum family inner = (outer + 1) % FAMILIES;
        struct bytes large = in_use(outer, 2000, &dice).file;
        struct bytes small = framed_in_use(inner, 10, &dice).file;

        assert_string_equal(carved(overwritten(large, 1024, small)),
                            formatted("%s, %s", place(family_name(outer), 0, large.size),
                                      place(family_name(inner), 1024, small.size)));
    }
}

TEST(a_database_in_a_value_stays_there_unless_that_was_cut)
{
    struct bytes inner = JOIN(CDB_CURRENT, cdb_entry("ls", "coreutils\n"));
    struct bytes first = ndb_entry(NDB_UTF8, "name", with_nul("value"));
    struct bytes outer =
        ndb_file(JOIN(first, ndb_entry(NDB_MULTIBYTE, "blob", JOIN(inner, zeros(50)))));
    size_t inner_at = outer.size - 9 - 50 - inner.size;

    assert_string_equal(carved(outer), place("nabladb", 0, outer.size));
    assert_string_equal(
        carved(JOIN(cut_by(outer, 9), BYTES("something else"))),
        formatted("%s, %s", place("nabladb", 0, inner_at), place("cdb", inner_at, inner.size)));
}

TEST(what_an_older_version_left_behind_the_end_stays_out)
{
    struct bytes now = JOIN(CDB_CURRENT, cdb_entry("ls", "a\n"), cdb_entry("python", "b\n"));
    struct bytes entry = ndb_entry(NDB_UTF8, "name", with_nul("a value of some length"));
    struct bytes ndb = ndb_file(entry);
    struct bytes row = DR4_ROW(4, BYTES("\4abcd"));
    struct bytes dr4 = JOIN(dr4_head(DR4_OLDEST, 32), row, DR4_END);

    assert_string_equal(carved(JOIN(now, zeros(400), repeated(cdb_entry("cat", "old\n"), 9))),
                        place("cdb", 0, now.size));
    assert_string_equal(carved(JOIN(ndb, repeated(entry, 9))), place("nabladb", 0, ndb.size));
    assert_string_equal(carved(JOIN(dr4, repeated(BYTES("x"), 6000), repeated(row, 9))),
                        place("dr4", 0, dr4.size));
}

TEST(dr4_documents_and_runs_join_only_where_one_writer_could_have_joined_them)
{
    struct bytes row = DR4_ROW(4, BYTES("\4abcd"));
    struct bytes empty = JOIN(dr4_head(DR4_NEWEST, 8), DR4_END);
    struct bytes document = JOIN(dr4_head(DR4_OLDEST, 32), row, DR4_END);
    struct bytes run = JOIN(BYTES("S^y"), row);

    assert_string_equal(carved(JOIN(empty, document, empty, document, zeros(9))),
                        place("dr4", 0, 2 * (empty.size + document.size)));
    assert_string_equal(carved(JOIN(run, run, zeros(9))), place("dr4", 0, 2 * run.size));
    assert_string_equal(
        carved(JOIN(run, document)),
        formatted("%s, %s", place("dr4", 0, run.size), place("dr4", run.size, document.size)));
    assert_string_equal(carved(JOIN(document, dr4_head(DR4_OLDEST, 32), BYTES("no row"))),
                        place("dr4", 0, document.size));
}

TEST(a_stated_size_counts_only_as_far_as_records_bear_it_out)
{
    struct dice dice = {.state = 7};
    struct bytes table = table_of(1 << 30, 10);
    struct bytes ndb = ndb_file(ndb_entry(NDB_UTF8, "name", with_nul("value")));

    for (size_t kind = 0; kind < 2; kind++) {
        struct bytes rest = filler(&dice, kind, 3000);

        assert_string_equal(carved(JOIN(table, rest)), place("cydb", 0, table.size));
        assert_string_equal(carved(JOIN(with_u32(ndb, 8, UINT32_MAX), rest)),
                            place("nabladb", 0, ndb.size));
    }
    assert_string_equal(carved(JOIN(table_of(100, 10), zeros(3000))),
                        place("cydb", 0, table.size + (size_t)90 * 17));
    assert_string_equal(carved(JOIN(with_u32(table, 16, 3), zeros(99))),
                        place("cydb", 0, table.size));
}

TEST(slots_are_followed_past_bytes_that_came_in)
{
    struct dice dice = {.state = 9};
    struct bytes table = table_of(900, 900);

    for (size_t at = 120; at < table.size - 1200; at += 3001) {
        struct bytes file = spliced(table, at, 0, roll_bytes(&dice, 1024));

        assert_string_equal(carved(JOIN(file, roll_bytes(&dice, 99))), place("cydb", 0, file.size));
    }
}

TEST(a_record_over_the_limit_does_not_end_its_database)
{
    struct bytes small = ndb_entry(NDB_UTF8, "name", with_nul("value"));
    struct bytes large = ndb_entry(NDB_MULTIBYTE, "blob", repeated(BYTES("x"), 3000));
    struct bytes row = DR4_ROW(4, BYTES("\2\1"));
    struct bytes long_row = DR4_ROW(4, JOIN(BYTES("\17"), little(3000, 4), zeros(3000)));
    struct bytes ndb = ndb_file(JOIN(small, large, small, large));
    struct bytes dr4 = JOIN(dr4_head(DR4_NEWEST, 32), row, row, long_row, row, DR4_END);
    dbmend_options options = options_or_defaults(NULL);

    options.max_record = KIB;
    assert_string_equal(
        carved_with(JOIN(ndb, dr4), &options),
        formatted("%s, %s", place("nabladb", 0, ndb.size), place("dr4", ndb.size, dr4.size)));

    struct bytes list = repeated(BYTES("package\n"), 400);
    struct bytes entry = cdb_entry("ls", "coreutils\n");
    struct bytes cdb = JOIN(CDB_CURRENT, entry, entry, BYTES("\2ls"), little(list.size, 4), list,
                            BYTES("\3"), entry);

    assert_string_equal(carved_with(cdb, &options), place("cdb", 0, cdb.size));
}

TEST(a_record_over_the_limit_may_be_longer_than_any_damage_that_is_crossed)
{
    struct bytes row = DR4_ROW(4, BYTES("\2\1"));
    struct bytes value = repeated(BYTES("x"), (size_t)3 * MIB);
    struct bytes long_row = DR4_ROW(4, JOIN(BYTES("\17"), little(value.size, 4), value));
    struct bytes file = JOIN(dr4_head(DR4_NEWEST, 32), row, row, long_row, row, DR4_END);
    dbmend_options options = options_or_defaults(NULL);

    options.max_record = KIB;
    assert_string_equal(carved_with(JOIN(file, BYTES("junk")), &options),
                        place("dr4", 0, file.size));
}

TEST(unread_bytes_are_crossed_and_hold_no_database)
{
    struct bytes entries = repeated(cdb_entry("ls", "coreutils\n"), 5);
    struct bytes file = JOIN(CDB_CURRENT, entries);
    struct bytes apart = JOIN(file, zeros((size_t)3 * MIB), entries);

    assert_string_equal(carved(apart), place("cdb", 0, file.size));
    assert_string_equal(carved_but(apart, file.size, (size_t)3 * MIB), place("cdb", 0, apart.size));
    assert_string_equal(carved_but(JOIN(zeros(9), file), 0, 200), "");
    /* More may have followed, so the find must show that it reaches into unread bytes. */
    assert_string_equal(carved_but(JOIN(file, zeros(2000)), file.size, 1000),
                        place("cdb", 0, file.size + 512));
    assert_string_equal(carved_but(JOIN(file, zeros(2000)), file.size - 17, 1000),
                        place("cdb", 0, file.size - 17 + 512));
    assert_string_equal(carved_but(JOIN(file, zeros(2000)), file.size + 30, 1000),
                        place("cdb", 0, file.size));
}

TEST(magics_and_claims_without_records_are_nothing_and_cost_few_reads)
{
    struct dice dice = {.state = 8};
    struct bytes blob = cut_to(ndb_entry(NDB_MULTIBYTE, "b", NOTHING), 11);
    const struct bytes decoys[] = {
        CDB_CURRENT,
        BYTES("\177CDB"),
        JOIN(BYTES("_NABLADB"), little(UINT32_MAX, 8)),
        JOIN(BYTES("_NABLADB"), little(UINT32_MAX, 8), with_u32(blob, 5, 200000)),
        BYTES("CYDB01"),
        cut_by(table_of(1 << 30, 1), 17),
        BYTES("S^y"),
        JOIN(dr4_head(DR4_NEWEST, 32), DR4_END),
    };

    for (size_t i = 0; i < 2 * COUNT_OF(decoys); i++) {
        struct bytes part = JOIN(decoys[i / 2], roll_bytes(&dice, i % 2 * 300));
        struct scan scan = {.image = repeated(part, MIB / 4 / part.size)};

        assert_int_equal(run_scan(&scan, NULL), DBMEND_OK);
        assert_string_equal(pile_text(&scan.text), "");
        assert_in_range(scan.bytes_read, scan.image.size, 8 * scan.image.size);
    }
}

TEST(a_hole_is_not_read)
{
    struct bytes file = table_of(5, 5);
    struct scan scan = {.image = JOIN(zeros((size_t)4 * MIB), file), .hole = {0, (size_t)4 * MIB}};

    assert_int_equal(run_scan(&scan, NULL), DBMEND_OK);
    assert_string_equal(pile_text(&scan.text), place("cydb", (size_t)4 * MIB, file.size));
    assert_in_range(scan.bytes_read, 0, MIB / 4);
}

TEST(a_scan_keeps_to_one_format_and_tells_why_it_stopped)
{
    struct bytes table = table_of(5, 5);
    struct bytes image = JOIN(table, CDB_CURRENT, cdb_entry("ls", "a\n"), zeros(MIB / 2));
    dbmend_options options = options_or_defaults(NULL);
    dbmend_source *stream = dbmend_source_from_stream(NULL, NULL);
    struct scan stopped = {.image = image, .most_finds = 1};
    struct scan failing = {.image = image, .bad_byte = image.size - 1};

    assert_int_equal(run_scan(&stopped, NULL), DBMEND_STOPPED);
    assert_int_equal(stopped.finds, 1);
    assert_int_equal(run_scan(&failing, NULL), DBMEND_READ_FAILED);
    assert_int_equal(dbmend_carve(stream, NULL, note_find, NULL, NULL), DBMEND_BAD_ARGUMENT);
    dbmend_source_free(stream);
    assert_int_equal(dbmend_options_set_format(&options, "cydb"), DBMEND_OK);
    assert_string_equal(carved_with(image, &options), place("cydb", 0, table.size));
}

TEST(a_last_entry_over_the_limit_is_borne_out_by_the_stated_size)
{
    struct bytes file =
        ndb_file(JOIN(ndb_entry(NDB_BYTE, "On", BYTES("\1")),
                      ndb_entry(NDB_MULTIBYTE, "Log", repeated(BYTES("x"), (size_t)3 * MIB))));
    dbmend_options options = options_or_defaults(NULL);

    options.max_record = KIB;
    assert_string_equal(carved_with(JOIN(file, BYTES("junk")), &options),
                        place("nabladb", 0, file.size));
    /* An image that ends sooner shows nothing of the kind. */
    assert_string_equal(carved_with(cut_by(file, 100), &options),
                        place("nabladb", 0, 16 + 13 + 13));
}

TEST(a_table_ends_with_its_last_slot_where_long_damage_follows)
{
    struct bytes part = table_of(MIB, 8);

    assert_string_equal(carved(JOIN(part, repeated(BYTES("\xff"), (size_t)3 * MIB))),
                        place("cydb", 0, part.size));
}
