/* A database that was read as Latin-1 or Windows-1252, and saved as Unicode. */
#include "tests/support/conversions.h"
#include "tests/unit/samples.h"

/* 0x80 is the euro sign in Windows-1252, which has no 0x81. */
static struct bytes original(void)
{
    return overwritten(dr4_sample(), 25, BYTES("\x80\x81\xe9"));
}

static struct bytes saved_with(struct bytes characters)
{
    return spliced(original(), 25, 3, characters);
}

TEST(latin_1_as_utf8)
{
    assert_repair(REPAIR(saved_with(BYTES("\xc2\x80\xc2\x81\xc3\xa9"))),
                  "repaired: file.utf8 inferred 25-2+80 27-2+81 29-2+e9", original());
}

TEST(windows_1252_as_utf8)
{
    struct repaired repaired = REPAIR(saved_with(BYTES("\xe2\x82\xac\xc2\x81\xc3\xa9")));

    assert_repair(repaired, "repaired: file.utf8 inferred 25-3+80 28-2+81 30-2+e9", original());
    assert_string_equal(repaired.messages, "turned 3 UTF-8 characters back into single bytes");
    assert_string_equal(repaired.states, "");
}

static struct bytes as_utf16le(struct bytes file)
{
    struct pile text = {0};

    for (size_t i = 0; i < file.size; i++)
        pile_put(&text, little(file.data[i], 2));
    return pile_bytes(&text);
}

TEST(windows_1252_as_utf16)
{
    struct bytes text = overwritten(as_utf16le(original()), 50, little(0x20AC, 2));

    assert_claims(REPAIR(text), "repaired: file.utf16 inferred", original());
    assert_claims(REPAIR(JOIN(BYTES("\xff\xfe"), text)), "repaired: file.utf16 inferred",
                  original());
}

TEST(a_character_of_another_code_page_cannot_be_turned_back)
{
    struct repaired repaired = REPAIR(overwritten(as_utf16le(original()), 50, little(0x0416, 2)));

    assert_plan(repaired, "failed");
    assert_contains(repaired.outcome.failure, "UTF-16");
}

TEST(text_in_utf16_is_no_database)
{
    assert_plan(REPAIR(JOIN(BYTES("\xff\xfe"), as_utf16le(BYTES("Nothing but a line of text.\n")))),
                "failed");
}

TEST(every_format_comes_back_from_each_code_page_and_encoding)
{
    struct bytes files[] = {JOIN(cdb_items(0, 9), cdb_entry("caf\xc3\xa9-au-lait", "th\xc3\xa9\n")),
                            ndb_items(0, 60), cy_table(60, 70), dr4_items(0, 60)};

    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (uint64_t seed = 0; seed < 16; seed++) {
            struct bytes saved = to_any_unicode(files[i], &(struct dice){.state = seed}).file;
            struct repaired repaired = REPAIR(saved);

            assert_string_equal(broken_rule(&repaired), "");
            assert_bytes_equal(repaired.result, files[i]);
            assert_int_equal(repaired.outcome.verdict, DBMEND_REPAIRED);
        }
}

TEST(a_conversion_on_top_of_other_damage)
{
    struct bytes table = cy_table(60, 70);

    for (uint64_t seed = 0; seed < 8; seed++) {
        struct bytes damaged = with_crlf(with_byte(table, 20, 0));

        assert_bytes_equal(
            REPAIR(to_any_unicode(damaged, &(struct dice){.state = seed}).file).result, table);
    }
}

TEST(names_that_were_always_utf8_are_not_turned_back)
{
    struct bytes file = JOIN(cdb_sample(), cdb_entry("caf\xc3\xa9", "th\xc3\xa9\n\xef\xbf\xbd\n"));

    assert_repair(REPAIR(with_byte(file, 42, 0x83)), "repaired: cdb.missing-etx inferred 42-1+03",
                  file);
}

TEST(a_long_broken_entry_is_no_sign_of_a_conversion)
{
    const char *names = "";

    for (size_t i = 0; i < 20; i++)
        names = formatted("%scr\xc3\xa8me%zu\n", names, i * 7919);

    struct bytes front = JOIN(CDB_CURRENT, cdb_entry("cmd0002", "a\n"));
    struct bytes entry = overwritten(cdb_entry("cmd0003", names), 100, zeros(2));
    struct bytes back = JOIN(cdb_entry("cmd0004", "b\n"), cdb_entry("cmd0005", "c\n"));

    assert_claims(REPAIR(JOIN(front, entry, back)), "salvaged: cdb.control-byte guessed lossy",
                  JOIN(front, back));
}
