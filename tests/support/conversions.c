#include "tests/support/conversions.h"

enum encoding {
    UTF8,
    UTF16_LE,
    UTF16_BE
};

/* Windows passes the five bytes that its code page leaves out as they are. */
static unsigned from_windows_1252(uint8_t byte)
{
    static const uint16_t characters[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

    return byte >= 0x80 && byte < 0xA0 ? characters[byte - 0x80] : byte;
}

static void put_byte(struct pile *text, unsigned bits)
{
    pile_add(text, &(uint8_t){(uint8_t)bits}, 1);
}

static void put_character(struct pile *text, enum encoding encoding, unsigned character)
{
    if (encoding != UTF8) {
        put_byte(text, encoding == UTF16_LE ? character : character >> 8);
        put_byte(text, encoding == UTF16_LE ? character >> 8 : character);
    } else if (character < 0x80) {
        put_byte(text, character);
    } else if (character < 0x800) {
        put_byte(text, 0xC0 | character >> 6);
        put_byte(text, 0x80 | (character & 0x3F));
    } else {
        put_byte(text, 0xE0 | character >> 12);
        put_byte(text, 0x80 | (character >> 6 & 0x3F));
        put_byte(text, 0x80 | (character & 0x3F));
    }
}

static struct converted saved_as(enum encoding encoding, struct bytes file, struct dice *dice)
{
    static const char *const names[] = {"utf-8", "utf-16le", "utf-16be"};
    bool is_windows = one_in(dice, 2);
    bool has_mark = one_in(dice, 2);
    struct pile text = {0};

    if (has_mark)
        put_character(&text, encoding, 0xFEFF);
    for (size_t i = 0; i < file.size; i++)
        put_character(&text, encoding, is_windows ? from_windows_1252(file.data[i]) : file.data[i]);
    return (struct converted){pile_bytes(&text),
                              formatted("%s as %s%s", is_windows ? "windows-1252" : "latin-1",
                                        names[encoding], has_mark ? " with a mark" : "")};
}

struct converted to_crlf(struct bytes file, struct dice *dice)
{
    (void)dice;
    return (struct converted){with_crlf(file), "crlf"};
}

struct converted to_utf8(struct bytes file, struct dice *dice)
{
    return saved_as(UTF8, file, dice);
}

struct converted to_utf16(struct bytes file, struct dice *dice)
{
    return saved_as(one_in(dice, 2) ? UTF16_LE : UTF16_BE, file, dice);
}

struct converted to_any_unicode(struct bytes file, struct dice *dice)
{
    return one_in(dice, 2) ? to_utf8(file, dice) : to_utf16(file, dice);
}
