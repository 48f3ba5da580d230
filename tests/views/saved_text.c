/* build takes text as editors save it, however a pipe cuts it up. */
#include <uchar.h>

#include "tests/support/test.h"
#include "tests/views/dumps.h"

#define HEADER "{\"format\":\"nabladb\"}"
#define RECORD "{\"name\":\"\u00e9\u20ac\U0001F600\",\"type\":\"null\"}"
#define NOT_VALID "the text starts like UTF-16 or UTF-32, but is not valid here"

static void assert_gives(struct bytes text, const char *expected)
{
    static const size_t chunks[] = {1, 3, SIZE_MAX};

    for (size_t i = 0; i < COUNT_OF(chunks); i++)
        assert_string_equal(built_from(text, chunks[i]), expected);
}

static void assert_builds(struct bytes text)
{
    assert_gives(text, as_hex(ndb_file(ndb_entry(NDB_NULL, "\u00e9\u20ac\U0001F600", NOTHING))));
}

static struct bytes unit(uint32_t value, size_t width, bool is_big_endian)
{
    return little(is_big_endian ? __builtin_bswap32(value) >> (32 - 8 * width) : value, width);
}

static struct bytes utf16(const char16_t *text, bool is_big_endian)
{
    struct pile pile = {0};

    for (; *text; text++)
        pile_put(&pile, unit(*text, 2, is_big_endian));
    return pile_bytes(&pile);
}

static struct bytes utf32(const char32_t *text, bool is_big_endian)
{
    struct pile pile = {0};

    for (; *text; text++)
        pile_put(&pile, unit(*text, 4, is_big_endian));
    return pile_bytes(&pile);
}

TEST(any_line_end)
{
    assert_builds(BYTES(HEADER "\n" RECORD "\n"));
    assert_builds(BYTES(HEADER "\r\n" RECORD "\r\n"));
    assert_builds(BYTES(HEADER "\r" RECORD "\r"));
    assert_builds(BYTES(HEADER "\n" RECORD));
}

TEST(blank_lines_and_blanks)
{
    assert_builds(BYTES("\n \t\n  " HEADER " \t\n\n\r\n\t" RECORD "\n\n\x1a"));
}

TEST(byte_order_marks)
{
    assert_builds(JOIN(BYTE_ORDER_MARK, BYTES(HEADER "\n"), BYTE_ORDER_MARK, BYTES(RECORD)));
}

TEST(utf16_and_utf32_with_a_mark_or_without)
{
    for (int order = 0; order < 2; order++) {
        assert_builds(utf16(u"\uFEFF" HEADER "\r\n" RECORD "\r\n", order));
        assert_builds(utf16(u"" HEADER "\n" RECORD, order));
        assert_builds(utf32(U"\uFEFF" HEADER "\r\n" RECORD "\r\n", order));
        assert_builds(utf32(U"" HEADER "\n" RECORD, order));
    }
}

TEST(lines_are_counted_as_an_editor_counts_them)
{
    assert_gives(BYTES("\r\n" HEADER "\r\n\r\n" RECORD "\r{}\n"), "5: name: is missing");
    assert_gives(utf16(u"\uFEFF" HEADER "\r\n\r\n{}", false), "3: name: is missing");
}

TEST(a_code_page_is_not_guessed)
{
    assert_gives(
        BYTES(HEADER "\n{\"name\":\"\xe9\"}"),
        "2: : not valid JSON: unable to decode byte 0xe9 near '\"'; save the file as UTF-8");
}

TEST(a_no_break_space_is_named)
{
    assert_contains(built_from(BYTES(HEADER "\n{\xc2\xa0}"), 1), "that is a no-break space");
}

TEST(a_zero_byte_is_refused)
{
    assert_gives(BYTES(HEADER "\n" RECORD "\0"),
                 "2: : the text holds a zero byte, which an editor may not show; remove it");
}

TEST(half_a_character_is_refused)
{
    struct bytes start = utf16(u"\uFEFF" HEADER "\n", false);

    assert_gives(JOIN(start, BYTES("{")), "2: : " NOT_VALID);
    assert_gives(JOIN(start, little(0xD83D, 2)), "2: : " NOT_VALID);
    assert_gives(JOIN(start, little(0xD83D, 2), little('}', 2)), "2: : " NOT_VALID);
    assert_gives(JOIN(start, little(0xDE00, 2)), "2: : " NOT_VALID);
    assert_gives(JOIN(utf32(U"\uFEFF", false), little(0x110000, 4)), "1: : " NOT_VALID);
}

TEST(no_text_is_no_database)
{
    assert_gives(NOTHING, "1: : there is no header, such as {\"format\":\"nabladb\"}");
    assert_gives(BYTES("\n"), "1: : there is no header, such as {\"format\":\"nabladb\"}");
}
