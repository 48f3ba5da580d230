/* UTF-8, held against the arithmetic of its code points: alone, and in every place of a block. */
#include "core/utf8.h"
#include "tests/support/test.h"

/* The size of the character at the start; 0 if there is none. */
static size_t character_at(struct bytes text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = 0;

    while (size < 8 && text.data[0] << size & 0x80)
        size++;
    if (size < 2 || size > 4 || size > text.size)
        return size == 0;

    uint32_t point = text.data[0] & 0xFFU >> size;

    for (size_t i = 1; i < size; i++) {
        if (text.data[i] >> 6 != 2)
            return 0;
        point = point << 6 | (text.data[i] & 0x3FU);
    }
    return point >= least[size] && point <= 0x10FFFF && point >> 11 != 0xD800 >> 11 ? size : 0;
}

static void assert_prefix(struct bytes text)
{
    size_t valid = 0;

    for (size_t size; valid < text.size && (size = character_at(after(text, valid)));)
        valid += size;
    if (utf8_prefix(text) != valid)
        fail_msg("%zu bytes of %s are valid, not %zu", valid, as_hex(text), utf8_prefix(text));
}

/* Each pair of the bytes at which the rules change, with up to three more behind it. */
static void put_pairs(struct bytes text, size_t at)
{
    static const uint8_t edges[] = {0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF,
                                    0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xEC,
                                    0xED, 0xEE, 0xEF, 0xF0, 0xF1, 0xF4, 0xF5};

    for (size_t tails = 0; tails <= 3; tails++) {
        struct bytes whole = spliced(text, at, 0, repeated(BYTES("\xBF"), 2 + tails));
        uint8_t *copy = memcpy(scrap(whole.size), whole.data, whole.size);

        for (size_t i = 0; i < COUNT_OF(edges) * COUNT_OF(edges); i++) {
            copy[at] = edges[i / COUNT_OF(edges)];
            copy[at + 1] = edges[i % COUNT_OF(edges)];
            assert_prefix((struct bytes){copy, whole.size});
        }
    }
}

TEST(every_edge_among_characters_of_every_size)
{
    static const char *const fillers[] = {"a",
                                          "\xC2\x80",
                                          "\xDF\xBF",
                                          "\xE1\x80\x80",
                                          "\xEF\xBF\xBF",
                                          "\xF1\x80\x80\x80",
                                          "\xF3\xBF\xBF\xBF"};

    put_pairs(NOTHING, 0);
    for (size_t i = 0; i < COUNT_OF(fillers); i++) {
        struct bytes filler = from_text(fillers[i]);
        struct bytes text = repeated(filler, 36 / filler.size);

        for (size_t at = 0; at <= text.size; at += filler.size)
            put_pairs(text, at);
    }
}

TEST(one_stray_byte_anywhere_in_text_of_any_size)
{
    for (size_t size = 0; size < 56; size++) {
        struct bytes text = repeated(BYTES("a"), size);

        assert_int_equal(utf8_prefix(text), size);
        for (size_t at = 0; at < size; at++)
            assert_int_equal(utf8_prefix(with_byte(text, at, 0x80)), at);
    }
}

TEST(a_step_takes_the_longest_start_of_a_character)
{
    static const struct {
        const char *text;
        size_t step;
    } cases[] = {{"\x80\x80", 1},     {"\xC1\x80", 1},         {"\xC2", 1},
                 {"\xE0\x9F\x80", 1}, {"\xE0\xA0", 2},         {"\xED\xA0\x80", 1},
                 {"\xF0\x90\x80", 3}, {"\xF4\x8F\xBF\xC0", 3}, {"\xF5\x80", 1}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bool is_valid = true;

        assert_int_equal(utf8_step(from_text(cases[i].text), &is_valid), cases[i].step);
        assert_false(is_valid);
    }
}
