/* Short strings have a way of their own into a dump, which must escape all that the long way does.
 */
#include "cli/text/escape.h"
#include "tests/support/literal.h"
#include "tests/support/test.h"
#include "tests/views/dumps.h"

static void assert_escaped_in_dump(struct bytes text)
{
    struct bytes row = DR4_ROW(2, JOIN(BYTES("\16"), text, zeros(1)));
    struct bytes dump = dump_of(JOIN(dr4_head(DR4_NEWEST, 16), row, DR4_END));
    struct output expected;

    output_hold(&expected);
    output_text(&expected, "\"value\":");
    output_json(&expected, (const char *)text.data, text.size);
    output_char(&expected, '\0');
    assert_contains((const char *)JOIN(dump, zeros(1)).data, expected.data);
    assert_int_equal(output_close(&expected), 0);
    scrap_release(0);
}

TEST(an_odd_byte_anywhere_in_a_string_of_any_size)
{
    static const uint8_t odd_bytes[] = {0x1F, ' ', '"', '\\', '~', 0x7F, 0x80, 0xFF};
    const struct bytes letters = BYTES("abcdefghijklmnopqrstuvwxyz0123456789");

    for (size_t size = 1; size <= letters.size; size++)
        for (size_t at = 0; at < size; at++)
            for (size_t i = 0; i < COUNT_OF(odd_bytes); i++)
                assert_escaped_in_dump(with_byte(slice(letters, 0, size), at, odd_bytes[i]));
    for (size_t size = 0; size < OUTPUT_MOST_CLAIM; size++)
        assert_escaped_in_dump(repeated(BYTES("a"), size));
}
