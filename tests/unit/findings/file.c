/* Files that are no databases, and damage that any format can have. */
#include "tests/unit/findings/provoke.h"

static struct bytes as_utf16(struct bytes file, bool is_big_endian)
{
    struct pile wide = {0};

    for (size_t i = 0; i < file.size; i++)
        pile_put(&wide, little((uint64_t)file.data[i] << (is_big_endian ? 8 : 0), 2));
    return pile_bytes(&wide);
}

TEST(empty_file)
{
    assert_findings("file.empty 0+0", NOTHING);
    assert_findings("file.empty 0+0", NOTHING, .format = "cdb");
}

TEST(all_zeros)
{
    assert_findings("file.all-zeros 0+1", zeros(1));
    assert_findings("file.all-zeros 0+4096", zeros(4096), .file_name = "a.cydb");
    assert_findings("file.all-zeros 0+70000", zeros(70000));
}

TEST(compressed_files_are_named_by_their_program)
{
    const struct {
        struct bytes signature;
        const char *name;
    } kinds[] = {{BYTES("\x1f\x8b\x08"), "gzip"}, {BYTES("\x28\xb5\x2f\xfd"), "zstd"},
                 {BYTES("\3757zXZ\0"), "xz"},     {BYTES("BZh"), "bzip2"},
                 {BYTES("PK\3\4"), "zip"},        {BYTES("PK\5\6"), "zip"}};

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        /* An archive may store its member as it is, magic and all. */
        struct bytes file = JOIN(kinds[i].signature, zeros(26), cdb_sample());

        assert_findings(formatted("file.compressed 0+%zu", kinds[i].signature.size), file);
        assert_contains(CHECK(file).details, formatted("|%s|", kinds[i].name));
    }
}

TEST(lfs_pointer)
{
    assert_findings("file.lfs-pointer 0+23",
                    BYTES("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"),
                    .file_name = "a.ndb");
}

TEST(web_page)
{
    assert_findings("file.web-page 0+14", BYTES("<!DOCTYPE html>\n<title>404</title>\n"));
    assert_findings("file.web-page 2+5", BYTES("\r\n<HTML><body>Sign in</body></HTML>"));
    assert_findings("file.web-page 21+5", BYTES("<?xml version=\"1.0\"?><html></html>"));
}

TEST(saved_as_utf16)
{
    struct bytes files[] = {cdb_sample(), ndb_sample(), cy_sample(), dr4_sample()};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_findings("file.utf16 0+2", as_utf16(files[i], false));
        assert_findings("file.utf16 0+2", as_utf16(files[i], true));
        assert_findings("file.utf16 0+2", JOIN(BYTES("\xff\xfe"), as_utf16(files[i], false)));
        assert_findings("file.utf16 0+2", JOIN(BYTES("\xfe\xff"), as_utf16(files[i], true)));
    }
    assert_findings("file.utf16 0+2", JOIN(BYTES("\xff\xfe"), as_utf16(BYTES("any text"), false)));
}

TEST(saved_as_utf8_with_replacement_characters)
{
    struct bytes file = spliced(ndb_sample_without(56, 84), 12, 4,
                                BYTES("a\xef\xbf\xbd"
                                      "bc"));

    assert_findings("file.replacement-characters 13+3", file);
    assert_findings("file.replacement-characters 16+3", JOIN(BYTE_ORDER_MARK, file));
    assert_string_equal(CHECK(file).format, "");
    assert_string_equal(CHECK(file, .format = "nabladb").format, "nabladb");
}

static struct bytes with_spaces_for_zeros(struct bytes file)
{
    for (size_t at = 0; at < file.size; at++)
        file = file.data[at] ? file : with_byte(file, at, ' ');
    return file;
}

TEST(zeros_turned_into_spaces)
{
    assert_findings("file.zeros-to-spaces 9+2", with_spaces_for_zeros(cdb_sample()));
    assert_findings("file.zeros-to-spaces 9+2", with_spaces_for_zeros(ndb_sample()));
    assert_findings("file.zeros-to-spaces 6+2", with_spaces_for_zeros(cy_sample()));
    assert_findings("file.zeros-to-spaces 4+2", with_spaces_for_zeros(dr4_sample()));
    assert_contains(REPAIR(with_spaces_for_zeros(cy_sample())).outcome.failure,
                    "zeros into spaces");
}

TEST(spaces_in_a_file_that_has_zeros_are_no_conversion)
{
    assert_findings("cdb.unknown-version 8+4", overwritten(cdb_sample(), 9, BYTES("  ")));
}

TEST(only_a_repair_tells_a_file_that_was_saved_as_utf8)
{
    struct bytes file = with_byte(dr4_sample(), 25, 0xE9);

    assert_string_equal(provoke_fixes(spliced(file, 25, 1, BYTES("\xc3\xa9"))),
                        "repaired: file.utf8 inferred");
}

TEST(only_a_repair_tells_a_repeat)
{
    assert_string_equal(provoke_fixes(JOIN(cut_to(cdb_sample(), 50), cdb_sample())),
                        "repaired: file.repeated-bytes inferred");
}

TEST(a_replacement_character_in_a_name_is_no_damage)
{
    assert_findings("", JOIN(CDB_CURRENT, cdb_entry("\xef\xbf\xbd", "\xef\xbc\xa1\n")));
}

TEST(sqlite)
{
    assert_findings("file.sqlite 0+16", JOIN(BYTES("SQLite format 3\0"), zeros(84)),
                    .file_name = "cdb.db");
}

TEST(unknown_format)
{
    struct bytes text = BYTES("Nothing but a line of text.\n");

    assert_findings("file.unknown-format 0+8", text);
    assert_findings("file.unknown-format 0+2", BYTES("hi"));
    assert_findings("file.unknown-format 0+28", text, .format = "cdb");
    assert_findings("file.unknown-format 0+28", text, .format = "nabladb");
    assert_findings("file.unknown-format 0+28", text, .file_name = "a.dr4");
}

TEST(leading_bytes)
{
    struct bytes files[] = {cdb_sample(), ndb_sample(), cy_sample(), dr4_sample()};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_findings("file.leading-bytes 0+3", JOIN(BYTE_ORDER_MARK, files[i]));
        assert_findings("file.leading-bytes 0+512", JOIN(zeros(512), files[i]));
        assert_findings("file.leading-bytes 0+19",
                        JOIN(BYTES("HTTP/1.1 200 OK\r\n\r\n"), files[i]));
    }
}

TEST(offsets_behind_leading_bytes_are_those_of_the_file)
{
    assert_findings("file.leading-bytes 0+3, cdb.missing-etx 45+1",
                    JOIN(BYTE_ORDER_MARK, with_byte(cdb_sample(), 42, 4)));
    assert_findings("file.leading-bytes 0+3, nabladb.crc-mismatch 15+4",
                    JOIN(BYTE_ORDER_MARK, flipped(ndb_sample(), 30, 1)));
    assert_findings("file.leading-bytes 0+3, cydb.no-capacity 19+4",
                    JOIN(BYTE_ORDER_MARK, with_u32(cy_sample(), 16, 0)));
    assert_findings("file.leading-bytes 0+3, dr4.reserved-byte 10+1",
                    JOIN(BYTE_ORDER_MARK, with_byte(dr4_sample(), 7, 1)));
}

TEST(bad_magic)
{
    assert_findings("file.bad-magic 3+1", flipped(cdb_sample(), 3, 0x20));
    assert_findings("file.bad-magic 1+1",
                    flipped(spliced(cdb_sample(), 0, 12, CDB_SPECIFIED), 1, 4));
    assert_findings("file.bad-magic 0+1", flipped(ndb_sample(), 0, 1));
    assert_findings("file.bad-magic 0+8", overwritten(ndb_sample(), 0, zeros(8)));
    assert_findings("file.bad-magic 5+1", with_byte(cy_sample(), 5, '2'));
    assert_findings("file.bad-magic 0+6", overwritten(cy_sample(), 0, zeros(6)));
    assert_findings("file.bad-magic 2+1", flipped(dr4_sample(), 2, 1));
    assert_findings("file.leading-bytes 0+3, file.bad-magic 5+1",
                    JOIN(BYTE_ORDER_MARK, flipped(dr4_sample(), 2, 1)));
}

TEST(header_lost)
{
    assert_findings("file.header-lost 0+12", overwritten(cdb_sample(), 0, zeros(12)));
    assert_findings("file.header-lost 0+0", after(cdb_sample(), 12));
    assert_findings("file.header-lost 0+16", overwritten(ndb_sample(), 0, zeros(16)));
    assert_findings("file.header-lost 0+0", after(ndb_sample(), 16));
    assert_findings("file.header-lost 0+8", overwritten(dr4_sample(), 0, zeros(8)));
    assert_findings("file.header-lost 0+80", overwritten(cy_sample(), 0, zeros(CY_HEADER)),
                    .file_name = "a.cydb");
}

TEST(header_cut)
{
    assert_findings("file.header-cut 0+10", cut_to(cdb_sample(), 10));
    assert_findings("file.header-cut 0+6", cut_to(CDB_SPECIFIED, 6));
    assert_findings("file.header-cut 0+15", cut_to(ndb_sample(), 15));
    assert_findings("file.header-cut 0+79", cut_to(cy_sample(), 79));
    assert_findings("file.header-cut 0+100", cut_to(cy_sample(), 100));
    assert_findings("file.header-cut 0+7", cut_to(dr4_sample(), 7));
    assert_findings("file.header-cut 92+5", JOIN(dr4_sample(), cut_to(dr4_sample(), 5)));
}

TEST(converted_line_ends_are_one_finding)
{
    assert_findings("file.line-ends 23+1", with_crlf(spliced(cdb_sample(), 12, 18, NOTHING)));
}

TEST(replacement_characters_are_blamed_only_for_errors_in_a_file_that_is_all_utf8)
{
    struct bytes entry = cdb_entry("\xef\xbf\xbd", "a\n");

    assert_findings("cdb.duplicate-command 24+3", JOIN(CDB_CURRENT, entry, entry), .strict = true);
    assert_findings("cdb.bad-utf8 24+1",
                    JOIN(CDB_CURRENT, entry, cdb_entry("\xff\xff\xff", "a\n")));
}

TEST(every_other_letter_of_a_text_is_no_utf16)
{
    assert_findings("file.unknown-format 0+8", BYTES("S-^-y-\1-text"));
}

TEST(unread_bytes_are_an_error_whatever_they_hold)
{
    assert_findings("file.unread 31+2", cdb_sample(), .unread = {{31, 2}});
}

TEST(only_a_repair_with_a_copy_borrows)
{
    assert_string_equal(provoke_fixes(cy_nulled(cy_sample(), 2, 1), .copies = {cy_sample()}),
                        "salvaged: file.borrowed guessed");
}
