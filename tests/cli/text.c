/* The escapers, and the writer under them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "cli/escape.h"
#include "core/utf8.h"

static void assert_escapes(void (*escape)(struct output *, const char *), const char *text,
                           const char *wanted)
{
    struct output out;

    output_hold(&out);
    escape(&out, text);
    output_char(&out, '\0');
    assert_string_equal(out.data, wanted);
    assert_int_equal(output_close(&out), 0);
}

static void a_terminal_gets_no_controls(void **state)
{
    (void)state;
    assert_escapes(output_terminal_text, "\xc3\xa9 \xf0\x9f\x8c\x8d", "\xc3\xa9 \xf0\x9f\x8c\x8d");
    assert_escapes(output_terminal_text, "\x1b[2J\r\x7f", "\\x1b[2J\\x0d\\x7f");
    assert_escapes(output_terminal_text, "\xc2\x9b \x9b \xe2\x80", "\\u009b \\x9b \\xe2\\x80");
    assert_escapes(output_terminal_text, "\xe2\x80\xae\xe2\x80\xac\xe2\x81\xa9",
                   "\\u202e\\u202c\\u2069");
}

static void json_is_always_utf8(void **state)
{
    (void)state;
    assert_escapes(output_json_text, NULL, "null");
    assert_escapes(output_json_text, "a\"\\\n\t\x01\xc3\xa9", "\"a\\\"\\\\\\n\\t\\u0001\xc3\xa9\"");
    assert_escapes(output_json_text, "\xf0\x9f\x8c-\xc0\x80",
                   "\"\xef\xbf\xbd-\xef\xbf\xbd\xef\xbf\xbd\"");
}

static void a_path_is_one_shell_word(void **state)
{
    (void)state;
    assert_escapes(output_shell_path, "dir/a-1.ndb", "dir/a-1.ndb");
    assert_escapes(output_shell_path, "", "''");
    assert_escapes(output_shell_path, "-rf *", "./'-rf *'");
    assert_escapes(output_shell_path, "it's $(x)", "'it'\\''s $(x)'");
    assert_escapes(output_shell_path, "a\nb", "'a'$'\\x0a''b'");
}

static void characters_end_where_the_library_says(void **state)
{
    (void)state;
    for (unsigned pair = 0; pair <= UINT16_MAX; pair++) {
        const uint8_t bytes[] = {(uint8_t)(pair >> 8), (uint8_t)pair, 0xbf, 0x80};

        for (size_t size = 1; size <= sizeof bytes; size++) {
            uint32_t character;
            bool is_valid;

            assert_int_equal(next_character((const char *)bytes, size, &character),
                             utf8_step((struct bytes){bytes, size}, &is_valid));
            assert_int_equal(character != ILL_FORMED, is_valid);
        }
    }
}

static void held_output_comes_back_across_its_spill(void **state)
{
    const uint32_t count = 700000;
    struct output held;
    struct output copy;

    (void)state;
    output_hold(&held);
    output_hold(&copy);
    for (uint32_t i = 0; i < count; i++)
        output_bytes(&held, &i, sizeof i);
    output_append(&copy, &held);
    assert_true(copy.flushed > 0 && copy.used > 0);
    assert_int_equal(output_size(&copy), 4 * count);
    for (uint32_t first = 0, numbers[1000]; first < count; first += 1000) {
        assert_int_equal(output_read_back(&copy, 4ULL * first, numbers, sizeof numbers), 0);
        for (uint32_t i = 0; i < 1000; i++)
            assert_int_equal(numbers[i], first + i);
    }
    assert_int_equal(output_close(&held), 0);
    assert_int_equal(output_close(&copy), 0);
}

static void formatted_text_may_be_longer_than_a_claim(void **state)
{
    (void)state;
    for (int width = OUTPUT_MOST_CLAIM - 1; width <= OUTPUT_MOST_CLAIM + 1; width++) {
        struct output out;

        output_hold(&out);
        output_format(&out, "%*d", width, 42);
        assert_int_equal(out.used, width);
        assert_memory_equal(out.data + width - 3, " 42", 3);
        assert_int_equal(output_close(&out), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_gets_no_controls),
        cmocka_unit_test(json_is_always_utf8),
        cmocka_unit_test(a_path_is_one_shell_word),
        cmocka_unit_test(characters_end_where_the_library_says),
        cmocka_unit_test(held_output_comes_back_across_its_spill),
        cmocka_unit_test(formatted_text_may_be_longer_than_a_claim),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
